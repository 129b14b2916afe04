<?xml version="1.0" encoding="utf-8"?>
<!-- The archive brings the permissions. -->
<manifest xmlns:android="http://schemas.android.com/apk/res/android">
  <application android:label="alight gallery">
    <activity android:name=".ViewsActivity" android:exported="true">
      <intent-filter>
        <action android:name="android.intent.action.MAIN" />
        <category android:name="android.intent.category.LAUNCHER" />
      </intent-filter>
    </activity>
    <activity android:name=".ComposeActivity" />
  </application>
</manifest>
