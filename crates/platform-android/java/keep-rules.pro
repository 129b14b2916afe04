# Rust finds these by name.
-keep class alight.Native { *; }
-keep class alight.Callbacks { *; }

# Android restores the first by name, and the second is looked up if the app has it.
-keep class alight.LifecycleFragment { <init>(); }
-keep class alight.AndroidxAdapter { <init>(); }
