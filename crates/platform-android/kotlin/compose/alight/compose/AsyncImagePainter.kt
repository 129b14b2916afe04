package alight.compose

import alight.LoadException
import android.graphics.drawable.Drawable
import android.os.SystemClock
import androidx.compose.runtime.RememberObserver
import androidx.compose.runtime.Stable
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.setValue
import androidx.compose.ui.geometry.Offset
import androidx.compose.ui.geometry.Size
import androidx.compose.ui.graphics.ColorFilter
import androidx.compose.ui.graphics.asAndroidColorFilter
import androidx.compose.ui.graphics.drawscope.DrawScope
import androidx.compose.ui.graphics.drawscope.clipRect
import androidx.compose.ui.graphics.drawscope.withTransform
import androidx.compose.ui.graphics.nativeCanvas
import androidx.compose.ui.graphics.painter.Painter
import androidx.compose.ui.layout.ContentScale
import androidx.compose.ui.layout.ScaleFactor
import kotlin.math.roundToInt

/** Draws a load: its placeholder, then its picture or its error. See [rememberAsyncImagePainter]. */
@Stable
public class AsyncImagePainter
internal constructor(private val load: PictureLoad, private val contentScale: ContentScale) :
  Painter(), RememberObserver {
  internal var placeholder: Painter? by mutableStateOf(null)
  internal var error: Painter? by mutableStateOf(null)
  internal var fadeMillis: Int = 0

  private var alpha: Float = 1f
  private var colorFilter: ColorFilter? = null

  /** Whether a picture shows. Reading it in a composable recomposes that when it changes. */
  public val isReady: Boolean
    get() = load.picture != null

  /** Why the load failed, or null if it has not. It is observed as [isReady] is. */
  public val failure: LoadException?
    get() = load.failure

  override val intrinsicSize: Size
    get() = load.picture?.size() ?: standIn()?.intrinsicSize ?: Size.Unspecified

  internal fun loadFor(width: Int, height: Int, isExact: Boolean): Unit =
    load.resize(width, height, isExact)

  override fun onRemembered(): Unit = Unit

  override fun onForgotten(): Unit = load.end()

  override fun onAbandoned(): Unit = load.end()

  override fun applyAlpha(alpha: Float): Boolean {
    this.alpha = alpha
    return true
  }

  override fun applyColorFilter(colorFilter: ColorFilter?): Boolean {
    this.colorFilter = colorFilter
    return true
  }

  override fun DrawScope.onDraw() {
    loadFor(size.width.roundToInt(), size.height.roundToInt(), isExact = false)
    load.observeFrames()
    val picture: Drawable? = load.picture
    val opacity: Float = if (picture == null) 0f else fadedIn()
    if (opacity < 1f) {
      standIn()?.run { draw(size, alpha, colorFilter) }
    }
    if (picture != null) {
      drawPicture(picture, alpha * opacity)
    }
    if (picture != null && opacity < 1f) {
      load.redrawNextFrame()
    }
  }

  private fun standIn(): Painter? = if (load.failure != null) error else placeholder

  private fun fadedIn(): Float {
    val since: Long = load.fadeStart?.takeIf { fadeMillis > 0 } ?: return 1f
    return ((SystemClock.uptimeMillis() - since).toFloat() / fadeMillis).coerceAtMost(1f)
  }

  /** The area has the picture's shape already, unless the picture arrived during this draw. */
  private fun DrawScope.drawPicture(picture: Drawable, opacity: Float) {
    val own: Size = picture.size()
    val factor: ScaleFactor = contentScale.computeScaleFactor(own, size)
    val left: Float = (size.width - own.width * factor.scaleX) / 2
    val top: Float = (size.height - own.height * factor.scaleY) / 2
    load.quietly {
      picture.setBounds(0, 0, picture.intrinsicWidth, picture.intrinsicHeight)
      picture.alpha = (255 * opacity).roundToInt()
      picture.colorFilter = colorFilter?.asAndroidColorFilter()
    }
    clipRect {
      withTransform({
        translate(left, top)
        scale(factor.scaleX, factor.scaleY, Offset.Zero)
      }) {
        picture.draw(drawContext.canvas.nativeCanvas)
      }
    }
  }

  private fun Drawable.size(): Size = Size(intrinsicWidth.toFloat(), intrinsicHeight.toFloat())
}
