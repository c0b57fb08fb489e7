<?xml version="1.0" encoding="UTF-8"?>
<!-- The adapter on its own. Without autoStart, it would listen only once something used it. -->
<server>
  <resourceAdapter id="diameter-ra" location="${server.config.dir}/apps/diameter-ra.rar" autoStart="true">
    <!-- docs/reference/configuration.md has all properties. -->
    <properties.diameter-ra originHost="aaa.example.com" originRealm="example.com" acceptPeers="*.example.net"
                            listen="${diameter.listen}" settings="${diameter.settings}"/>
  </resourceAdapter>
  <connectionFactory jndiName="eis/diameter">
    <connectionManager maxPoolSize="256"/>
    <properties.diameter-ra/>
  </connectionFactory>
</server>
