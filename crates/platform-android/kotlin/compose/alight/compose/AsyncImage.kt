package alight.compose

import alight.Alight
import alight.AlightX
import alight.Request
import alight.RequestManager
import androidx.compose.foundation.Image
import androidx.compose.runtime.Composable
import androidx.compose.runtime.SideEffect
import androidx.compose.runtime.remember
import androidx.compose.ui.Alignment
import androidx.compose.ui.Modifier
import androidx.compose.ui.graphics.ColorFilter
import androidx.compose.ui.graphics.painter.Painter
import androidx.compose.ui.layout.ContentScale
import androidx.compose.ui.layout.layout
import androidx.compose.ui.platform.LocalContext
import androidx.lifecycle.LifecycleOwner
import androidx.lifecycle.compose.LocalLifecycleOwner

/**
 * Loads [source], which is anything that [RequestManager.load] takes, and shows it.
 *
 * The picture is loaded for the constraints, and one in memory shows in the first frame. The load
 * pauses and resumes with the lifecycle owner, and ends when this leaves the composition.
 *
 * ```
 * AsyncImage(url, "A cover", Modifier.size(96.dp), contentScale = ContentScale.Crop)
 * ```
 *
 * @param error shown if the load fails or there is no source
 * @param fadeMillis how long a picture that was not in memory fades in
 * @param options sets anything else on the request. Another lambda begins another load.
 */
@Composable
public fun AsyncImage(
  source: Any?,
  contentDescription: String?,
  modifier: Modifier = Modifier,
  placeholder: Painter? = null,
  error: Painter? = placeholder,
  alignment: Alignment = Alignment.Center,
  contentScale: ContentScale = ContentScale.Fit,
  colorFilter: ColorFilter? = null,
  fadeMillis: Int = 0,
  options: Request.() -> Unit = {},
) {
  val painter: AsyncImagePainter =
    rememberAsyncImagePainter(source, placeholder, error, contentScale, fadeMillis, options)
  val sized: Modifier =
    modifier.layout { content, constraints ->
      painter.loadFor(constraints.maxWidth, constraints.maxHeight, isExact = true)
      val placeable = content.measure(constraints)
      layout(placeable.width, placeable.height) { placeable.place(0, 0) }
    }
  Image(painter, contentDescription, sized, alignment, contentScale, colorFilter = colorFilter)
}

/**
 * A painter that loads as [AsyncImage] does, for the size at which it is first drawn. So whatever
 * draws it needs a size that does not depend on the picture, and the same [contentScale].
 */
@Composable
public fun rememberAsyncImagePainter(
  source: Any?,
  placeholder: Painter? = null,
  error: Painter? = placeholder,
  contentScale: ContentScale = ContentScale.Fit,
  fadeMillis: Int = 0,
  options: Request.() -> Unit = {},
): AsyncImagePainter {
  val owner: LifecycleOwner = LocalLifecycleOwner.current
  val manager: RequestManager = AlightX.with(owner, Alight.with(LocalContext.current))
  val painter: AsyncImagePainter =
    remember(manager, source, contentScale, options) {
      AsyncImagePainter(PictureLoad(manager, source, contentScale, options), contentScale)
    }
  SideEffect {
    painter.placeholder = placeholder
    painter.error = error
    painter.fadeMillis = fadeMillis
  }
  return painter
}
