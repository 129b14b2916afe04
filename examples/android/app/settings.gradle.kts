pluginManagement { repositories { google(); mavenCentral() } }
// `.ci/android aar` builds the first of these.
dependencyResolutionManagement {
    repositories { maven(url = "../../../target/android/maven"); google(); mavenCentral() }
}
rootProject.name = "gallery"
