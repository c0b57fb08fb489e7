<?xml version="1.0" encoding="UTF-8"?>
<connector xmlns="https://jakarta.ee/xml/ns/jakartaee" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
           xsi:schemaLocation="https://jakarta.ee/xml/ns/jakartaee https://jakarta.ee/xml/ns/jakartaee/connector_2_1.xsd"
           version="2.1" metadata-complete="true">
  <display-name>Diameter JCA</display-name>
  <vendor-name>Diameter JCA</vendor-name>
  <eis-type>Diameter (RFC 6733)</eis-type>
  <resourceadapter-version>1.0</resourceadapter-version>
  <resourceadapter>
    <resourceadapter-class>org.diameterjca.connector.DiameterResourceAdapter</resourceadapter-class>

    <!-- docs/reference/configuration.md, or a page that it names, explains each and gives its default. -->
    <config-property>
      <config-property-name>configFile</config-property-name>
      <config-property-type>java.lang.String</config-property-type>
    </config-property>
    <config-property>
      <config-property-name>settings</config-property-name>
      <config-property-type>java.lang.String</config-property-type>
    </config-property>
    <!-- SETTINGS -->

    <outbound-resourceadapter>
      <connection-definition>
        <managedconnectionfactory-class>org.diameterjca.connector.DiameterManagedConnectionFactory</managedconnectionfactory-class>
        <connectionfactory-interface>org.diameterjca.api.DiameterConnectionFactory</connectionfactory-interface>
        <connectionfactory-impl-class>org.diameterjca.connector.PooledConnectionFactory</connectionfactory-impl-class>
        <connection-interface>org.diameterjca.api.DiameterConnection</connection-interface>
        <connection-impl-class>org.diameterjca.connector.ConnectionHandle</connection-impl-class>
      </connection-definition>
      <transaction-support>NoTransaction</transaction-support>
      <reauthentication-support>false</reauthentication-support>
    </outbound-resourceadapter>

    <inbound-resourceadapter>
      <messageadapter>
        <messagelistener>
          <messagelistener-type>org.diameterjca.api.DiameterListener</messagelistener-type>
          <activationspec>
            <activationspec-class>org.diameterjca.connector.DiameterActivationSpec</activationspec-class>
          </activationspec>
        </messagelistener>
      </messageadapter>
    </inbound-resourceadapter>
  </resourceadapter>
</connector>
