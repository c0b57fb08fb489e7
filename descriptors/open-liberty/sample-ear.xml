<?xml version="1.0" encoding="UTF-8"?>
<!-- The sample's EAR, with the adapter inside. Its elements are named properties.EAR.RAR. -->
<server>
  <enterpriseApplication id="diameter-sample" location="diameter-sample.ear">
    <resourceAdapter id="diameter-ra" autoStart="true">
      <!-- docs/reference/configuration.md has all properties. -->
      <properties.diameter-sample.diameter-ra originHost="aaa.example.com" originRealm="example.com"
          acceptPeers="*.example.net" listen="${diameter.listen}" settings="${diameter.settings}"/>
    </resourceAdapter>
  </enterpriseApplication>
  <connectionFactory jndiName="eis/diameter">
    <connectionManager maxPoolSize="256"/>
    <properties.diameter-sample.diameter-ra/>
  </connectionFactory>

  <!-- One for each message-driven bean: EAR/EJB jar/bean. -->
  <activationSpec id="diameter-sample/diameter-sample-ejb/LoginBean">
    <properties.diameter-sample.diameter-ra/>
  </activationSpec>
  <activationSpec id="diameter-sample/diameter-sample-ejb/AccountingBean">
    <properties.diameter-sample.diameter-ra/>
  </activationSpec>
  <activationSpec id="diameter-sample/diameter-sample-ejb/PrepaidBean">
    <properties.diameter-sample.diameter-ra/>
  </activationSpec>
</server>
