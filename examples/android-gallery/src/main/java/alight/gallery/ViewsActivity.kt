package alight.gallery

import alight.Alight
import android.app.Activity
import android.content.Intent
import android.os.Bundle
import android.view.View
import android.view.ViewGroup
import android.widget.AbsListView
import android.widget.ArrayAdapter
import android.widget.ImageView
import android.widget.ListView

/** The pictures in a list of views. Tapping one opens the same list in Compose. */
class ViewsActivity : Activity() {
  override fun onCreate(savedInstanceState: Bundle?) {
    super.onCreate(savedInstanceState)
    val list = ListView(this)
    list.adapter =
      object : ArrayAdapter<Any>(this, 0, sourcesOf(intent)) {
        override fun getView(position: Int, recycled: View?, parent: ViewGroup): View {
          val row: ImageView = recycled as ImageView? ?: newRow()
          Alight.with(this@ViewsActivity).load(getItem(position)).centerCrop().crossFade().into(row)
          return row
        }
      }
    list.setOnItemClickListener { _, _, _, _ ->
      startActivity(Intent(this, ComposeActivity::class.java).putExtras(intent))
    }
    setContentView(list)
  }

  private fun newRow(): ImageView {
    val height: Int = (160 * resources.displayMetrics.density).toInt()
    val row = ImageView(this)
    row.layoutParams = AbsListView.LayoutParams(ViewGroup.LayoutParams.MATCH_PARENT, height)
    return row
  }
}
