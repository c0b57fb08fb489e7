<?xml version="1.0" encoding="UTF-8"?>
<!-- Goes into the META-INF of the RAR inside the EAR. It starts the adapter, and makes its connection factory.
     WildFly fills in ${name:default} from a system property. -->
<ironjacamar>
  <!-- docs/reference/configuration.md has all properties. -->
  <config-property name="originHost">aaa.example.com</config-property>
  <config-property name="originRealm">example.com</config-property>
  <config-property name="listen">${diameter.listen:sctp://127.0.0.1:3868 tcp://127.0.0.1:3868}</config-property>
  <config-property name="acceptPeers">*.example.net</config-property>
  <config-property name="settings">${diameter.settings:}</config-property>
  <transaction-support>NoTransaction</transaction-support>

  <!-- Not @ConnectionFactoryDefinition, which would start a second adapter on the same ports. -->
  <connection-definitions>
    <connection-definition class-name="org.diameterjca.connector.DiameterManagedConnectionFactory"
                           jndi-name="java:/eis/diameter" pool-name="diameter">
      <pool>
        <max-pool-size>256</max-pool-size>
      </pool>
    </connection-definition>
  </connection-definitions>
</ironjacamar>
