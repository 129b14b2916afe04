/**
 * The Java half of the alight picture loader. Start at {@link alight.Alight}.
 *
 * <p>These classes forward events to the Rust library and show the pixels that come back.
 */
package alight;
