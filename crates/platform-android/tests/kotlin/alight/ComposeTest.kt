package alight

import alight.compose.AsyncImage
import alight.compose.AsyncImagePainter
import alight.compose.rememberAsyncImagePainter
import android.graphics.Color.BLUE
import android.graphics.Color.GRAY
import android.graphics.Color.GREEN
import android.graphics.Color.RED
import android.view.View
import androidx.activity.ComponentActivity
import androidx.activity.compose.setContent
import androidx.compose.foundation.Image
import androidx.compose.foundation.layout.fillMaxWidth
import androidx.compose.foundation.layout.height
import androidx.compose.foundation.layout.size
import androidx.compose.foundation.layout.width
import androidx.compose.foundation.lazy.LazyColumn
import androidx.compose.foundation.lazy.LazyListState
import androidx.compose.runtime.Composable
import androidx.compose.runtime.getValue
import androidx.compose.runtime.mutableStateOf
import androidx.compose.runtime.setValue
import androidx.compose.runtime.snapshots.Snapshot
import androidx.compose.ui.Modifier
import androidx.compose.ui.graphics.Color
import androidx.compose.ui.graphics.painter.ColorPainter
import androidx.compose.ui.layout.ContentScale
import androidx.compose.ui.layout.onSizeChanged
import androidx.compose.ui.unit.IntSize
import androidx.compose.ui.unit.dp
import java.time.Duration
import org.junit.After
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Test
import org.robolectric.Robolectric
import org.robolectric.shadows.ShadowChoreographer

/** What the composables draw. One dp is one pixel here. */
class ComposeTest : Fixture() {
  private val controller by lazy { Robolectric.buildActivity(ComponentActivity::class.java).setup() }
  private val grey = ColorPainter(Color(GRAY))
  private val square = Modifier.size(40.dp)
  private val hear: Request.() -> Unit = { listener(heard) }

  /** Compose's dispatcher outlives a test, and must not be left waiting for a frame of this one. */
  @After
  fun finish() {
    controller.close()
    Screen.pass(100)
  }

  private fun compose(content: @Composable () -> Unit) {
    ShadowChoreographer.setPaused(true)
    ShadowChoreographer.setFrameDelay(Duration.ofMillis(16))
    controller.get().setContent(content = content)
    frame()
  }

  private fun frame() {
    Snapshot.sendApplyNotifications()
    Screen.pass(16)
  }

  private fun pixel(x: Int = 20, y: Int = 20) =
    Screen.pixel(controller.get().findViewById<View>(android.R.id.content), x, y)

  private fun awaitPixel(colour: Int, x: Int = 20, y: Int = 20) =
    Screen.await("colour ${Integer.toHexString(colour)}") {
      frame()
      pixel(x, y) == colour
    }

  /** A frame that is due holds back other messages, so time has to pass. */
  private fun awaitSize(): String {
    Screen.await("a picture") {
      frame()
      heard.ready.isNotEmpty()
    }
    return nextSize()
  }

  @Test
  fun thePlaceholderShowsUntilAPictureOfTheConstraintsSize() {
    val route = server.serve(Pictures.png(400, 200, GREEN, RED, BLUE, GREEN)).held()
    compose { AsyncImage(route.url, null, square, grey, contentScale = ContentScale.Crop, options = hear) }
    assertEquals(GRAY, pixel())
    route.open()
    assertEquals("80x40", awaitSize())
    awaitPixel(RED, 5)
    assertEquals(listOf(BLUE, 0), listOf(pixel(35), pixel(45)))
  }

  @Test
  fun aFailureAndNoSourceShowTheError() {
    var source by mutableStateOf<String?>(server.serve(RED).failing(404).url)
    lateinit var painter: AsyncImagePainter
    compose {
      painter = rememberAsyncImagePainter(source, grey, ColorPainter(Color(BLUE)))
      Image(painter, null, square)
    }
    awaitPixel(BLUE)
    assertEquals(404, painter.failure?.status)
    source = server.serve(RED).url
    awaitPixel(RED)
    assertTrue(painter.isReady && painter.failure == null)
    source = null
    awaitPixel(BLUE)
  }

  @Test
  fun aPictureInMemoryShowsInTheFirstFrameWithoutAFade() {
    val url = server.serve(Pictures.png(80, 40, RED)).url
    Alight.with(app).load(url).size(40, 40).submit().get()
    var usesPainter by mutableStateOf(false)
    compose {
      if (usesPainter) Image(rememberAsyncImagePainter(url, grey, fadeMillis = 900), null, square)
      else AsyncImage(url, null, square, grey, fadeMillis = 900)
    }
    assertEquals(listOf(RED, 0), listOf(pixel(), pixel(20, 2)))
    usesPainter = true
    repeat(3) {
      frame()
      assertEquals(listOf(RED, 0), listOf(pixel(), pixel(20, 2)))
    }
  }

  @Test
  fun aPictureFadesInOverThePlaceholder() {
    val url = server.serve(RED).url
    val blue = ColorPainter(Color(BLUE))
    compose { AsyncImage(url, null, square, blue, fadeMillis = 1000, options = hear) }
    awaitSize()
    repeat(31) { frame() }
    assertEquals(128f, android.graphics.Color.red(pixel()).toFloat(), 10f)
    assertEquals(128f, android.graphics.Color.blue(pixel()).toFloat(), 10f)
    repeat(33) { frame() }
    assertEquals(RED, pixel())
  }

  @Test
  fun anAnimationPlays() {
    val film = Pictures.gif(RED, GREEN, BLUE)
    compose { AsyncImage(film, null, square) }
    listOf(GREEN, BLUE, RED).forEach { awaitPixel(it) }
  }

  @Test
  fun aLoadPausesWithItsOwnerAndEndsWhenItLeaves() {
    val url = server.serve(RED).held().url
    var isShown by mutableStateOf(true)
    compose { if (isShown) AsyncImage(url, null, square) }
    awaitFigure("jobs", 1)
    controller.pause().stop()
    awaitFigure("jobs", 0)
    controller.restart().resume()
    awaitFigure("jobs", 1)
    isShown = false
    repeat(2) { frame() }
    assertEquals(0, figure("requests"))
  }

  @Test
  fun itKeepsItsPictureWhenItShrinksAndWhileALargerOneLoads() {
    val url = server.serve(Pictures.png(200, 200, RED)).url
    var side by mutableStateOf(60)
    compose { AsyncImage(url, null, Modifier.size(side.dp), grey, options = hear) }
    assertEquals("60x60", awaitSize())
    for (next in listOf(50, 40, 70, 80, 90)) {
      side = next
      repeat(2) { frame() }
      assertEquals(listOf(RED, 0), listOf(pixel(), figure("jobs").toInt()))
    }
    repeat(8) {
      frame()
      assertEquals(RED, pixel())
    }
    assertEquals("90x90", awaitSize())
  }

  @Test
  fun aSideWithoutABoundFollowsThePicture() {
    val url = server.serve(Pictures.png(200, 100, RED)).url
    var measured = IntSize.Zero
    compose {
      LazyColumn { item { AsyncImage(url, null, Modifier.width(80.dp).onSizeChanged { measured = it }) } }
    }
    awaitPixel(RED)
    assertEquals(IntSize(80, 40), measured)
  }

  @Test
  fun aFastScrollShowsNoWrongRow() {
    val colours = List(60) { android.graphics.Color.rgb(4 * it, 255 - 4 * it, 0) }
    val urls = colours.map { server.serve(it).url }
    val list = LazyListState()
    compose {
      LazyColumn(Modifier.height(200.dp), list) {
        items(urls.size) { row ->
          val modifier = Modifier.fillMaxWidth().height(40.dp)
          AsyncImage(urls[row], null, modifier, grey, contentScale = ContentScale.Crop)
        }
      }
    }
    fun rows() = List(5) { colours[list.firstVisibleItemIndex + it] to pixel(20, 40 * it + 20) }
    for (step in List(18) { 120f } + List(18) { -120f }) {
      list.dispatchRawDelta(step)
      frame()
      rows().forEach { (own, drawn) -> assertTrue(drawn == own || drawn == GRAY) }
      if (list.firstVisibleItemIndex % 9 == 0) {
        Screen.await("the rows") {
          frame()
          rows().all { (own, drawn) -> drawn == own }
        }
      }
    }
    assertEquals(0, list.firstVisibleItemIndex)
  }
}
