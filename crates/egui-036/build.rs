//! Tells the shared source that this egui has no hook for its exit, and another name for a role.

fn main() {
    println!("cargo::rustc-cfg=egui_036");
}
