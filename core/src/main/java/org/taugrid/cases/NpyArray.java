package org.taugrid.cases;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.taugrid.internal.formula.Tabulation;
import org.taugrid.internal.text.Typography;
import org.taugrid.problem.InputException;

/** Reads what {@code numpy.save} writes for a 2D or 3D array of real numbers, integers or truth values. */
final class NpyArray {
    static final String SIGNATURE = "\223NUMPY";

    private static final List<String> TYPES = List.of("f8", "f4", "i8", "i4", "i2", "i1", "u8", "u4", "u2", "u1", "b1");
    private static final Pattern TYPE = member("descr", "['\"]?([^'\",]*)");
    private static final Pattern FORTRAN = member("fortran_order", "(True|False)");
    private static final Pattern SHAPE = member("shape", "\\(([^)]*)\\)");
    private static final Pattern LENGTH = Pattern.compile("\\d{1,18}L?");
    private static final int LONGEST_HEADER = 1 << 16;

    private NpyArray() {}

    static Tabulation read(byte[] bytes, String place) {
        ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        String header = header(file, place);
        String described = find(TYPE, header, place);
        String type = described.replaceFirst("^[<>|]", "");
        if (!TYPES.contains(type) || (!type.endsWith("1") && "<>".indexOf(described.charAt(0)) < 0)) {
            throw new InputException(
                    place, "has entries of type " + Typography.quote(described) + "; save it with astype(float)");
        }
        file.order(described.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        long[] declared = shape(find(SHAPE, header, place), place);
        int count = TableLimits.entries(place, declared);
        int needed = count * (type.charAt(1) - '0');
        if (file.remaining() != needed) {
            throw damaged(place, "its shape calls for " + needed + " bytes of entries, but it has " + file.remaining());
        }
        int[] shape = Arrays.stream(declared).mapToInt(Math::toIntExact).toArray();
        boolean fortran = find(FORTRAN, header, place).equals("True");
        double[] values = new double[count];
        for (int n = 0; n < count; n++) {
            values[fortran ? transposed(n, shape) : n] = next(file, type);
        }
        return TableLimits.finite(place, values, shape);
    }

    /** Leaves the file at its first entry. */
    private static String header(ByteBuffer file, String place) {
        if (file.limit() < SIGNATURE.length() + 6) {
            throw damaged(place, "it is cut short");
        }
        int version = file.get(SIGNATURE.length());
        if (version < 1 || version > 3) {
            throw new InputException(place, "is in version " + version + " of NumPy's format; 1 to 3 are read");
        }
        file.position(SIGNATURE.length() + 2);
        int length = version == 1 ? Short.toUnsignedInt(file.getShort()) : file.getInt();
        if (length < 0 || length > Math.min(file.remaining(), LONGEST_HEADER)) {
            throw damaged(place, "its header is cut short");
        }
        byte[] header = new byte[length];
        file.get(header);
        return new String(header, StandardCharsets.ISO_8859_1);
    }

    private static long[] shape(String tuple, String place) {
        List<String> lengths = Arrays.stream(tuple.split(",", -1))
                .map(String::strip)
                .filter(length -> !length.isEmpty())
                .toList();
        if (!lengths.stream().allMatch(LENGTH.asMatchPredicate())) {
            throw damaged(place, "its shape is " + Typography.quote(tuple));
        }
        if (lengths.size() != 2 && lengths.size() != 3) {
            throw new InputException(
                    place,
                    "is a " + lengths.size() + "D array; reshape it to (rows, columns) or (layers, rows, columns)");
        }
        return lengths.stream()
                .mapToLong(length -> Long.parseLong(length.replace("L", "")))
                .toArray();
    }

    /** Returns where an entry belongs that was stored with the first index varying fastest. */
    private static int transposed(int stored, int[] shape) {
        int rest = stored;
        int index = 0;
        for (int length : shape) {
            index = index * length + rest % length;
            rest /= length;
        }
        return index;
    }

    private static double next(ByteBuffer file, String type) {
        return switch (type) {
            case "f8" -> file.getDouble();
            case "f4" -> file.getFloat();
            case "i8" -> (double) file.getLong();
            case "i4" -> file.getInt();
            case "i2" -> file.getShort();
            case "i1" -> file.get();
            case "u8" -> unsigned(file.getLong());
            case "u4" -> (double) Integer.toUnsignedLong(file.getInt());
            case "u2" -> Short.toUnsignedInt(file.getShort());
            case "u1" -> Byte.toUnsignedInt(file.get());
            default -> file.get() == 0 ? 0 : 1;
        };
    }

    private static double unsigned(long value) {
        return (double) value + (value < 0 ? 0x1p64 : 0);
    }

    private static Pattern member(String name, String value) {
        return Pattern.compile("['\"]" + name + "['\"]\\s*:\\s*" + value);
    }

    private static String find(Pattern member, String header, String place) {
        Matcher found = member.matcher(header);
        if (!found.find()) {
            throw damaged(place, "its header lacks descr, fortran_order or shape");
        }
        return found.group(1);
    }

    private static InputException damaged(String place, String cause) {
        return new InputException(place, "a damaged NumPy array: " + cause);
    }
}
