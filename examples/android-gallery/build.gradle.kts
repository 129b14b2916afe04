plugins {
    id("com.android.application") version "8.7.3"
    id("org.jetbrains.kotlin.android") version "2.0.21"
    id("org.jetbrains.kotlin.plugin.compose") version "2.0.21"
}

android {
    namespace = "alight.gallery"
    compileSdk = 35
    defaultConfig {
        minSdk = 24
        targetSdk = 35
    }
    buildTypes["release"].isMinifyEnabled = true
    buildFeatures { compose = true }
    kotlinOptions { jvmTarget = "1.8" }
}

dependencies {
    implementation("alight:alight:0.1.0")
    implementation("alight:alight-compose:0.1.0")
    implementation("androidx.activity:activity-compose:1.9.3")
}
