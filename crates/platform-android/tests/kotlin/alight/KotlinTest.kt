package alight

import android.graphics.Color.BLUE
import android.graphics.Color.GRAY
import android.graphics.Color.RED
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import org.junit.Assert.assertArrayEquals
import org.junit.Assert.assertEquals
import org.junit.Assert.assertThrows
import org.junit.Assert.assertTrue
import org.junit.Test

/** The extensions for Kotlin. */
class KotlinTest : Fixture() {
  @Test
  fun aViewLoadsWithOptionsAndIsCleared() {
    val view = addView(launch().get())
    view.load(server.serve(RED).url) {
      placeholder(grey())
      circleCrop()
    }
    assertEquals(GRAY, Screen.colour(view))
    Screen.awaitColour(view, RED)
    assertEquals(0, Screen.pixel(view, 0, 0))
    view.clearLoad()
    assertEquals(GRAY, Screen.colour(view))
  }

  /** A method of Request with the name of a scope function would hide it, and this would not compile. */
  @Test
  fun scopeFunctionsWorkOnARequest() {
    val request = Alight.with(app).load(server.serve(RED).url).apply { size(6, 4) }.also { it.centerCrop() }
    assertEquals(6 to 4, runBlocking { request.await() }.run { width to height })
  }

  @Test
  fun aSuspendingCallGivesItsResultOrThrows() {
    val png = Pictures.png(8, 8, BLUE)
    val request = Alight.with(app).load(server.serve(png).url)
    assertEquals(BLUE, runBlocking { request.await() }.getPixel(0, 0))
    assertArrayEquals(png, runBlocking { request.awaitBytes() })
    val missing = Alight.with(app).load(server.serve(RED).failing(404).url)
    val error = assertThrows(LoadException::class.java) { runBlocking { missing.await() } }
    assertEquals(404, error.status)
  }

  @Test
  fun theLoadEndsWithItsCoroutineAndTheCoroutineWithItsHost() = runBlocking {
    val controller = Fixture.launch()
    val request = Alight.with(controller.get()).load(server.serve(RED).held().url)
    val jobs = List(2) { launch(start = CoroutineStart.UNDISPATCHED) { request.await() } }
    assertEquals(2, figure("requests"))
    jobs[0].cancel()
    assertEquals(1, figure("requests"))
    Screen.idle()
    controller.pause().stop().destroy()
    jobs[1].join()
    assertTrue(jobs[1].isCancelled)
  }
}
