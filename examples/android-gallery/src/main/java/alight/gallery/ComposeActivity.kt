package alight.gallery

import alight.compose.AsyncImage
import android.os.Bundle
import androidx.activity.ComponentActivity
import androidx.activity.compose.setContent
import androidx.compose.foundation.layout.fillMaxWidth
import androidx.compose.foundation.layout.height
import androidx.compose.foundation.lazy.LazyColumn
import androidx.compose.foundation.lazy.items
import androidx.compose.ui.Modifier
import androidx.compose.ui.graphics.Color
import androidx.compose.ui.graphics.painter.ColorPainter
import androidx.compose.ui.layout.ContentScale
import androidx.compose.ui.unit.dp

/** The pictures in a lazy column. */
class ComposeActivity : ComponentActivity() {
  override fun onCreate(savedInstanceState: Bundle?) {
    super.onCreate(savedInstanceState)
    val sources: List<Any> = sourcesOf(intent)
    setContent {
      LazyColumn {
        items(sources) { source ->
          AsyncImage(
            source,
            contentDescription = null,
            Modifier.fillMaxWidth().height(160.dp),
            placeholder = ColorPainter(Color.LightGray),
            contentScale = ContentScale.Crop,
            fadeMillis = 300,
          )
        }
      }
    }
  }
}
