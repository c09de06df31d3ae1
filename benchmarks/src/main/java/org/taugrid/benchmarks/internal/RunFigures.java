package org.taugrid.benchmarks.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** The numbers that a program printed as JSON, by their dotted paths, and the seconds that its process took. */
record RunFigures(Map<String, Double> numbers, double wall) {
    static RunFigures parse(String output, double wall) throws IOException {
        Map<String, Double> numbers = new HashMap<>();
        int start = output.indexOf('{');
        try (JsonParser parser =
                new JsonFactory().createParser(start < 0 ? "" : output.substring(start, output.lastIndexOf('}') + 1))) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isNumeric()) {
                    String path = parser.getParsingContext().pathAsPointer().toString();
                    numbers.put(path.substring(1).replace('/', '.'), parser.getDoubleValue());
                }
            }
        }
        return new RunFigures(numbers, wall);
    }

    double get(String path) {
        Double number = numbers.get(path);
        if (number == null) {
            throw new IllegalStateException("a program reported no " + path);
        }
        return number;
    }
}
