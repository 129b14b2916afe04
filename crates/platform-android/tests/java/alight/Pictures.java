package alight;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import javax.imageio.ImageIO;

/** Makes encoded pictures. */
public final class Pictures {
  private Pictures() {}

  /** Upright stripes of equal width. */
  public static byte[] png(int width, int height, int... colours) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
    for (int at = 0; at < width * height; at++) {
      image.setRGB(at % width, at / width, colours[at % width * colours.length / width]);
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    try {
      ImageIO.write(image, "png", png);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return png.toByteArray();
  }

  /** An endless GIF of one pixel, with each colour for 20 ms. */
  public static byte[] gif(int... colours) {
    String hex = "47494638396101000100000000" + "21ff0b4e45545343415045322e300301000000";
    for (int colour : colours) {
      String palette = "%06x".formatted(colour & 0xffffff).repeat(2);
      hex += "21f9040002000000" + "2c000000000100010080" + palette + "0202440100";
    }
    return HexFormat.of().parseHex(hex + "3b");
  }
}
