//! Has the installed ffmpeg encode what no Rust crate here can.

use std::process::Command;

/// The file that ffmpeg writes with `arguments`, which are split at spaces. In them, `IN` is a file
/// that holds `input`.
pub(crate) fn ffmpeg(input: &[u8], arguments: &str, extension: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("IN"), input).unwrap();
    let path = folder.path().join("out").with_extension(extension);
    let mut command = Command::new("ffmpeg");
    command
        .current_dir(&folder)
        .args(["-v", "error"])
        .args(arguments.split_whitespace())
        .arg(&path);
    assert!(command.status().expect("these tests need ffmpeg").success());
    std::fs::read(path).unwrap()
}

/// Encodes frames of RGBA.
pub(crate) fn encode(size: (u32, u32), rgba: &[u8], arguments: &str, extension: &str) -> Vec<u8> {
    let input = format!("-f rawvideo -pix_fmt rgba -s {}x{} -r 20 -i IN", size.0, size.1);
    ffmpeg(rgba, &format!("{input} {arguments}"), extension)
}
