pluginManagement { repositories { google(); mavenCentral() } }
dependencyResolutionManagement {
    repositories {
        // `.ci/android aar` builds this folder.
        maven(url = "../../target/android/maven")
        google()
        mavenCentral()
    }
}
rootProject.name = "alight-gallery"
