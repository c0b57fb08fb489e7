<?xml version="1.0" encoding="UTF-8"?>
<!-- The sample's WAR, on the adapter of adapter.xml. -->
<server>
  <webApplication id="diameter-sample" location="diameter-sample.war">
    <classloader classProviderRef="diameter-ra"/>
  </webApplication>

  <!-- One for each message-driven bean: WAR/bean. -->
  <activationSpec id="diameter-sample/LoginBean">
    <properties.diameter-ra/>
  </activationSpec>
  <activationSpec id="diameter-sample/AccountingBean">
    <properties.diameter-ra/>
  </activationSpec>
  <activationSpec id="diameter-sample/PrepaidBean">
    <properties.diameter-ra/>
  </activationSpec>
</server>
