<?xml version="1.0" encoding="UTF-8"?>
<!-- Adds MicroProfile Telemetry, for the spans of diameter-microprofile.
     Liberty counts OpenTelemetry as a third-party API, and an application must see the same APIs as its adapter.
     So give the application's classloader element this apiTypeVisibility too. -->
<server>
  <featureManager>
    <feature>mpTelemetry-2.0</feature>
  </featureManager>
  <resourceAdapter id="diameter-ra">
    <classloader apiTypeVisibility="+third-party"/>
  </resourceAdapter>
</server>
