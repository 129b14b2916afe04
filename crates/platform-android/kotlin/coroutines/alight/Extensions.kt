@file:JvmName("AlightKotlin")

package alight

import android.graphics.Bitmap
import android.widget.ImageView
import java.io.File
import java.util.concurrent.CancellationException
import java.util.concurrent.CompletableFuture
import kotlin.coroutines.resumeWithException
import kotlinx.coroutines.suspendCancellableCoroutine

/**
 * Loads [source], which is anything that [RequestManager.load] takes, on the host of this view.
 *
 * ```
 * imageView.load(url) { placeholder(R.drawable.grey); crossFade() }
 * ```
 */
public fun ImageView.load(source: Any?, options: Request.() -> Unit = {}) {
  Alight.with(this).load(source).also(options).into(this)
}

/** Ends this view's load, and shows its placeholder. */
public fun ImageView.clearLoad() {
  Alight.with(this).clear(this)
}

/**
 * [Request.submit] as a suspending call. It throws [LoadException]. Cancelling the coroutine ends
 * the load, and if the host ends first this throws [CancellationException].
 */
public suspend fun Request.await(): Bitmap = submit().awaitOrCancel()

/** As [await], for [Request.submitBytes]. */
public suspend fun Request.awaitBytes(): ByteArray = submitBytes().awaitOrCancel()

/** As [await], for [Request.submitTo]. */
public suspend fun Request.awaitFile(file: File): File = submitTo(file).awaitOrCancel()

private suspend fun <T> CompletableFuture<T>.awaitOrCancel(): T =
  suspendCancellableCoroutine { continuation ->
    continuation.invokeOnCancellation { cancel(false) }
    whenComplete { result: T, failure: Throwable? ->
      when (failure) {
        null -> continuation.resumeWith(Result.success(result))
        is CancellationException -> continuation.cancel(failure)
        else -> continuation.resumeWithException(failure)
      }
    }
  }
