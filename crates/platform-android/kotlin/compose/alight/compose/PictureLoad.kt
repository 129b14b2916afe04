package alight.compose

import alight.Downsample
import alight.LoadException
import alight.Origin
import alight.Request
import alight.RequestListener
import alight.RequestManager
import alight.Target
import android.graphics.Bitmap
import android.graphics.drawable.Drawable
import android.os.Handler
import android.os.Looper
import android.os.SystemClock
import android.view.Choreographer
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableIntStateOf
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.setValue
import androidx.compose.ui.layout.ContentScale
import androidx.compose.ui.unit.Constraints
import androidx.compose.ui.unit.IntSize

/** How long a larger size must hold before a larger picture is loaded. */
private const val SETTLE_MILLIS: Long = 100

/** Stands for a side without a bound. Few GPUs can draw a longer one. */
private const val LONGEST_SIDE: Int = 8192

/**
 * One painter's load as observable state, from its first size until it leaves the composition. Like
 * a view's, it keeps its picture when it shrinks, and loads again once it has grown and settled.
 */
internal class PictureLoad(
  private val manager: RequestManager,
  private val source: Any?,
  private val contentScale: ContentScale,
  private val options: Request.() -> Unit,
) : Target, RequestListener, Drawable.Callback {
  var picture: Drawable? by mutableStateOf(null)
    private set

  var failure: LoadException? by mutableStateOf(null)
    private set

  /** When the first picture arrived, unless that was from memory. */
  var fadeStart: Long? = null
    private set

  private val handler: Handler = Handler(Looper.getMainLooper())
  private val settle: Runnable = Runnable { latest?.let(::begin) }
  private var frames: Int by mutableIntStateOf(0)

  /** The size of the request, and the size last told. Both are null until there is one. */
  private var loaded: IntSize? = null
  private var latest: IntSize? = null

  /** Whether sizes come from layout. The size of a drawing then says nothing new. */
  private var hasExactSizes: Boolean = false

  /** Set while the picture on show waits to be replaced by a larger one. */
  private var isGrowing: Boolean = false
  private var isQuiet: Boolean = false
  private var isOver: Boolean = false

  fun resize(width: Int, height: Int, isExact: Boolean) {
    hasExactSizes = hasExactSizes || isExact
    val size = IntSize(width, height)
    if (isOver || hasExactSizes != isExact || size == latest || width <= 0 || height <= 0) {
      return
    }
    latest = size
    handler.removeCallbacks(settle)
    val before: IntSize = loaded ?: return begin(size)
    // A drawing takes the picture's shape, so one side may grow though the area has not.
    val isWider: Boolean = width > before.width
    val isHigher: Boolean = height > before.height
    if (if (isExact) isWider || isHigher else isWider && isHigher) {
      handler.postDelayed(settle, SETTLE_MILLIS)
    }
  }

  fun end() {
    isOver = true
    isGrowing = false
    handler.removeCallbacks(settle)
    manager.clear(this)
  }

  /** Makes the drawing that calls this follow an animation or a fade. */
  fun observeFrames(): Int = frames

  fun redrawNextFrame(): Unit = Choreographer.getInstance().postFrameCallback { frames++ }

  /** Changes the picture during a draw, which must not ask for another. */
  fun quietly(change: () -> Unit) {
    isQuiet = true
    change()
    isQuiet = false
  }

  private fun begin(size: IntSize) {
    loaded = size
    isGrowing = picture != null
    val request: Request = manager.load(source)
    val width: Int? = size.width.takeIf { it != Constraints.Infinity }
    val height: Int? = size.height.takeIf { it != Constraints.Infinity }
    when {
      contentScale == ContentScale.None -> request.originalSize()
      contentScale == ContentScale.Fit ||
        contentScale == ContentScale.Inside ||
        width == null ||
        height == null -> request.size(width ?: LONGEST_SIDE, height ?: LONGEST_SIDE)
      else -> request.size(width, height).downsample(Downsample.CENTER_OUTSIDE)
    }
    request.listener(this).also(options).into(this)
  }

  override fun onReady(source: Any?, bitmap: Bitmap, origin: Origin, isFirst: Boolean): Boolean {
    if (picture == null) {
      fadeStart = if (origin == Origin.MEMORY) null else SystemClock.uptimeMillis()
    }
    return false
  }

  override fun onFailed(source: Any?, error: LoadException, isFirst: Boolean): Boolean {
    failure = error.takeUnless { isGrowing || !isFirst }
    return false
  }

  override fun onReady(picture: Drawable) {
    isGrowing = false
    failure = null
    picture.callback = this
    this.picture = picture
  }

  override fun onStarted(placeholder: Drawable?) {
    failure = null
    show(placeholder)
  }

  /** The painter has placeholders of its own, so the request's drawables are not used. */
  override fun show(drawable: Drawable?) {
    if (!isGrowing) {
      picture = null
    }
  }

  override fun invalidateDrawable(who: Drawable) {
    if (!isQuiet) {
      frames++
    }
  }

  override fun scheduleDrawable(who: Drawable, what: Runnable, at: Long): Unit = Unit

  override fun unscheduleDrawable(who: Drawable, what: Runnable): Unit = Unit
}
