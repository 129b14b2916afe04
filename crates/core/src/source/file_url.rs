//! The path that a `file:` URL names.

use std::path::PathBuf;

use percent_encoding::percent_decode_str;

/// The path named by what follows `file:`.
pub(super) fn file_path(rest: &str) -> PathBuf {
    if cfg!(windows) { windows_path(rest) } else { local_path(rest) }.into()
}

/// The decoded path, without the host if that is empty or `localhost`.
fn local_path(rest: &str) -> String {
    let rest = rest.split(['?', '#']).next().unwrap_or_default();
    let path = match rest.strip_prefix("//").map(|rest| rest.split_at(host_length(rest))) {
        Some((host, path)) if host.is_empty() || host.eq_ignore_ascii_case("localhost") => path,
        _ => rest,
    };
    percent_decode_str(path).decode_utf8_lossy().into_owned()
}

fn host_length(rest: &str) -> usize {
    rest.find('/').unwrap_or(rest.len())
}

/// Programs write a drive after any number of slashes and with `:` or `|`, and a server after two,
/// four or five.
fn windows_path(rest: &str) -> String {
    // `format!("file://{path}")` of a canonical path, which is no URL and must not be decoded.
    let written = rest.trim_start_matches('/');
    if written.starts_with(r"\\?\") {
        return written.into();
    }
    let path = local_path(rest).replace('/', r"\");
    let bare = path.trim_start_matches('\\');
    match bare.as_bytes() {
        [drive, b':' | b'|'] | [drive, b':' | b'|', b'\\', ..] if drive.is_ascii_alphabetic() => {
            format!("{}:{}", &bare[..1], &bare[2..])
        }
        _ if path.starts_with(r"\\") => format!(r"\\{bare}"),
        _ => path,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_empty_host_and_localhost_are_this_machine() {
        for rest in ["/a%20b/c.png", "///a%20b/c.png?x#y", "//LocalHost/a b/c.png"] {
            assert_eq!(local_path(rest), "/a b/c.png", "{rest}");
        }
    }

    #[test]
    fn drives_and_servers_are_found_in_every_spelling() {
        for (rest, path) in [
            ("///C:/a%20b/c.png", r"C:\a b\c.png"),
            ("//C:/c.png", r"C:\c.png"),
            (r"//C:\c.png", r"C:\c.png"),
            ("/c|/c.png", r"c:\c.png"),
            ("C:/c.png", r"C:\c.png"),
            ("///c%3A/c.png", r"c:\c.png"),
            ("//localhost/C:/c.png", r"C:\c.png"),
            ("//server/share/c.png", r"\\server\share\c.png"),
            ("////server/share/c.png", r"\\server\share\c.png"),
            ("/////server/share/c.png", r"\\server\share\c.png"),
            (r"//\\server\share\c.png", r"\\server\share\c.png"),
            (r"//\\?\C:\50%25#1.png", r"\\?\C:\50%25#1.png"),
            ("///pictures/c.png", r"\pictures\c.png"),
        ] {
            assert_eq!(windows_path(rest), path, "{rest}");
        }
    }
}
