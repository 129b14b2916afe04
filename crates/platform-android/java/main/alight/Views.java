package alight;

import android.view.View;
import java.util.List;
import java.util.function.Function;

/** Finds the fragment of a view, for either kind of fragment. */
final class Views {
  private Views() {}

  /** The deepest of {@code fragments} and their children whose view is or holds {@code view}. */
  static <F> F innermostHolder(
      View view, List<F> fragments, Function<F, View> viewOf, Function<F, List<F>> childrenOf) {
    for (Object above = view; above instanceof View; above = ((View) above).getParent()) {
      for (F fragment : fragments) {
        if (viewOf.apply(fragment) == above) {
          F child = innermostHolder(view, childrenOf.apply(fragment), viewOf, childrenOf);
          return child != null ? child : fragment;
        }
      }
    }
    return null;
  }
}
