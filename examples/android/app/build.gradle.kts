// From 8.5.1 on, the plugin aligns native libraries in the APK for 16 KB pages.
plugins { id("com.android.application") version "8.7.3" }

val alightJava: File = file("../../../crates/platform-android/java")

android {
    namespace = "alight.example"
    compileSdk = 35
    defaultConfig {
        minSdk = 24
        targetSdk = 35
    }
    // An app with androidx.fragment also adds the folder "androidx".
    sourceSets["main"].java.srcDir(alightJava.resolve("main"))
    buildTypes["release"].apply {
        isMinifyEnabled = true
        proguardFiles(
            getDefaultProguardFile("proguard-android-optimize.txt"),
            alightJava.resolve("keep-rules.pro"),
        )
    }
}
