package alight.example;

import alight.Alight;
import android.app.Activity;
import android.graphics.Color;
import android.graphics.drawable.ColorDrawable;
import android.os.Bundle;
import android.view.View;
import android.view.ViewGroup;
import android.widget.AbsListView;
import android.widget.ArrayAdapter;
import android.widget.ImageView;
import android.widget.ListView;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A list of pictures: the URLs in the intent's {@code urls}, then swatches from the app's fetcher.
 */
public final class GalleryActivity extends Activity {
  static {
    System.loadLibrary("alight_example");
  }

  private static final int ROW_DP = 160;

  @Override
  protected void onCreate(Bundle saved) {
    super.onCreate(saved);
    List<String> urls = new ArrayList<>();
    String[] given = getIntent().getStringArrayExtra("urls");
    if (given != null) {
      Collections.addAll(urls, given);
    }
    for (int hue = 0; hue < 360; hue += 5) {
      urls.add("swatch:" + Integer.toHexString(Color.HSVToColor(new float[] {hue, 1, 1})));
    }
    ListView list = new ListView(this);
    list.setAdapter(
        new ArrayAdapter<String>(this, 0, urls) {
          @Override
          public View getView(int position, View recycled, ViewGroup parent) {
            ImageView row = recycled != null ? (ImageView) recycled : newRow();
            Alight.with(GalleryActivity.this)
                .load(getItem(position))
                .placeholder(new ColorDrawable(Color.LTGRAY))
                .error(android.R.drawable.ic_menu_report_image)
                .centerCrop()
                .crossFade()
                .into(row);
            return row;
          }
        });
    setContentView(list);
  }

  private ImageView newRow() {
    ImageView row = new ImageView(this);
    int height = Math.round(ROW_DP * getResources().getDisplayMetrics().density);
    row.setLayoutParams(new AbsListView.LayoutParams(ViewGroup.LayoutParams.MATCH_PARENT, height));
    return row;
  }
}
