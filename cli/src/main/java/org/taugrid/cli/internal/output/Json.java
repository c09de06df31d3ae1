package org.taugrid.cli.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A JSON object whose members keep their order. Its text is ASCII, and a number that is not finite is null. */
public final class Json {
    private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

    /** Makes an object from a map whose values {@link #put} accepts. */
    public static Json of(Map<String, ?> values) {
        Json json = new Json();
        json.members.putAll(values);
        return json;
    }

    /** Reads a file that holds one object. */
    public static Json read(Path file) throws IOException {
        try (JsonParser parser = new JsonFactory().createParser(Files.newInputStream(file))) {
            parser.nextToken();
            if (parse(parser) instanceof Json json) {
                return json;
            }
            throw new JsonParseException(parser, "not a JSON object");
        }
    }

    /** Sets a member to text, a number, a truth value, an object, a list of these, or null. */
    public Json put(String name, @Nullable Object value) {
        members.put(name, value instanceof OptionalDouble number ? Double.valueOf(number.orElse(Double.NaN)) : value);
        return this;
    }

    /** Sets every member that another object has. */
    public Json putAll(Json other) {
        members.putAll(other.members);
        return this;
    }

    public List<String> names() {
        return List.copyOf(members.keySet());
    }

    /** Returns a member that is an object, or an empty object. */
    public Json object(String name) {
        return members.get(name) instanceof Json json ? json : new Json();
    }

    /** Returns a member that is a number, or NaN. */
    public double number(String name) {
        return members.get(name) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    /** Returns a member that is text, or the empty string. */
    public String text(String name) {
        return members.get(name) instanceof String text ? text : "";
    }

    /** Returns the entries of a list that are of a type. */
    public <T> List<T> list(String name, Class<T> type) {
        List<T> entries = new ArrayList<>();
        if (members.get(name) instanceof List<?> list) {
            for (Object entry : list) {
                if (type.isInstance(entry)) {
                    entries.add(type.cast(entry));
                }
            }
        }
        return entries;
    }

    /** Returns the object on one line. */
    public String compact() {
        return format(false);
    }

    /** Returns the object indented, with a final line break. */
    @Override
    public String toString() {
        return format(true) + "\n";
    }

    private String format(boolean indented) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = new JsonFactory().createGenerator(text)) {
            out.enable(JsonWriteFeature.ESCAPE_NON_ASCII.mappedFeature());
            if (indented) {
                Separators colon =
                        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
                out.setPrettyPrinter(
                        new DefaultPrettyPrinter(colon).withObjectIndenter(new DefaultIndenter("  ", "\n")));
            }
            write(this, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static void write(@Nullable Object value, JsonGenerator out) throws IOException {
        if (value instanceof Json json) {
            out.writeStartObject();
            for (Map.Entry<String, @Nullable Object> member : json.members.entrySet()) {
                out.writeFieldName(member.getKey());
                write(member.getValue(), out);
            }
            out.writeEndObject();
        } else if (value instanceof List<?> list) {
            out.writeStartArray();
            for (Object entry : list) {
                write(entry, out);
            }
            out.writeEndArray();
        } else if (value instanceof Double number && !Double.isFinite(number)) {
            out.writeNull();
        } else {
            out.writeObject(value);
        }
    }

    private static @Nullable Object parse(JsonParser in) throws IOException {
        JsonToken token = in.currentToken();
        if (token == JsonToken.START_OBJECT) {
            Json json = new Json();
            while (in.nextToken() != JsonToken.END_OBJECT) {
                String name = in.currentName();
                in.nextToken();
                json.put(name, parse(in));
            }
            return json;
        }
        if (token == JsonToken.START_ARRAY) {
            List<@Nullable Object> list = new ArrayList<>();
            while (in.nextToken() != JsonToken.END_ARRAY) {
                list.add(parse(in));
            }
            return list;
        }
        if (token == null || token == JsonToken.VALUE_NULL) {
            return null;
        }
        return token.isNumeric() ? in.getNumberValue() : token.isBoolean() ? in.getBooleanValue() : in.getText();
    }
}
