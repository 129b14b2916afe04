// From 8.5.1 on, the plugin aligns native libraries in the APK for 16 KB pages.
plugins { id("com.android.application") version "8.7.3" }

android {
    namespace = "alight.example"
    compileSdk = 35
    defaultConfig {
        minSdk = 24
        targetSdk = 35
    }
    // The app's own library takes the place of the archive's.
    packaging { jniLibs.excludes += "**/libalight_android.so" }
    buildTypes["release"].isMinifyEnabled = true
}

dependencies { implementation("alight:alight:0.1.0") }
