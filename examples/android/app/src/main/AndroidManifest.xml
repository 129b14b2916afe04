<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android">
  <uses-permission android:name="android.permission.INTERNET" />
  <!-- Optional. With it, failed loads are retried when the network returns. -->
  <uses-permission android:name="android.permission.ACCESS_NETWORK_STATE" />

  <application android:label="alight">
    <activity android:name=".GalleryActivity" android:exported="true">
      <intent-filter>
        <action android:name="android.intent.action.MAIN" />
        <category android:name="android.intent.category.LAUNCHER" />
      </intent-filter>
    </activity>
  </application>
</manifest>
