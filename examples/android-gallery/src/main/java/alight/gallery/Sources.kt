package alight.gallery

import android.content.Intent

/** The URLs in the intent's `urls`, then some of Android's own pictures, which show offline. */
internal fun sourcesOf(intent: Intent): List<Any> =
  intent.getStringArrayExtra("urls").orEmpty().toList() +
    listOf(android.R.drawable.sym_def_app_icon, android.R.drawable.star_big_on)
