package org.taugrid.cases;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.taugrid.internal.formula.Tabulation;
import org.taugrid.problem.InputException;

/** Reads the grey levels of a PNG as they are stored, with no gamma: 0 is black and 1 white, as is what is transparent. */
final class PngPicture {
    static final String SIGNATURE = "\211PNG\r\n\32\n";

    private static final int IHDR = 0x49484452;
    private static final int IEND = 0x49454E44;

    /** The bytes of a chunk beside its data: length, type and checksum. */
    private static final int FRAME = 12;

    private PngPicture() {}

    static Tabulation read(byte[] bytes, String place) {
        ByteBuffer file = ByteBuffer.wrap(bytes);
        int first = SIGNATURE.length();
        if (bytes.length < first + 16 || file.getInt(first + 4) != IHDR) {
            throw damaged(place, "it has no header");
        }
        long width = Integer.toUnsignedLong(file.getInt(first + 8));
        long height = Integer.toUnsignedLong(file.getInt(first + 12));
        int count = TableLimits.entries(place, width, height);
        requireWhole(file, place);
        return new Tabulation(greys(decode(bytes, place), count), (int) height, (int) width);
    }

    /** Java's decoder does not look at the checksums. */
    private static void requireWhole(ByteBuffer file, String place) {
        int type = IHDR;
        for (int at = SIGNATURE.length(); type != IEND; at += FRAME + file.getInt(at)) {
            int left = file.limit() - at - FRAME;
            if (left < 0 || Integer.toUnsignedLong(file.getInt(at)) > left) {
                throw damaged(place, "it is cut short");
            }
            int length = file.getInt(at);
            CRC32 sum = new CRC32();
            sum.update(file.slice(at + 4, length + 4));
            if ((int) sum.getValue() != file.getInt(at + 8 + length)) {
                throw damaged(place, "a checksum is wrong");
            }
            type = file.getInt(at + 4);
        }
    }

    private static BufferedImage decode(byte[] bytes, String place) {
        ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
            reader.setInput(in, true, true);
            return reader.read(0);
        } catch (IOException | RuntimeException e) {
            throw damaged(place, String.valueOf(e.getMessage()));
        } finally {
            reader.dispose();
        }
    }

    /** Takes the samples themselves, since {@code getRGB} would brighten a grey picture and round it to 8 bits. */
    private static double[] greys(BufferedImage image, int count) {
        Raster raster = image.getRaster();
        int bands = raster.getNumBands();
        double full = (1 << raster.getSampleModel().getSampleSize(0)) - 1;
        int[] pixel = new int[bands];
        double[] greys = new double[count];
        for (int n = 0; n < count; n++) {
            raster.getPixel(n % image.getWidth(), n / image.getWidth(), pixel);
            if (image.getColorModel() instanceof IndexColorModel palette) {
                int index = pixel[0];
                double grey = luma(palette.getRed(index), palette.getGreen(index), palette.getBlue(index));
                greys[n] = overWhite(grey / 255, palette.getAlpha(index) / 255.0);
            } else {
                double grey = bands < 3 ? pixel[0] : luma(pixel[0], pixel[1], pixel[2]);
                greys[n] = overWhite(grey / full, bands % 2 == 0 ? pixel[bands - 1] / full : 1);
            }
        }
        return greys;
    }

    /** The weights of ITU-R BT.601, in whole numbers so that a grey stays exactly what it is. */
    private static double luma(int red, int green, int blue) {
        return (299 * red + 587 * green + 114 * blue) / 1000.0;
    }

    private static double overWhite(double grey, double opacity) {
        return grey * opacity + (1 - opacity);
    }

    private static InputException damaged(String place, String cause) {
        return new InputException(place, "a damaged PNG: " + cause);
    }
}
