<?xml version="1.0" encoding="UTF-8"?>
<!-- Goes into the EJB jar's META-INF. It names the adapter for the message-driven beans; "#" means "in this EAR". -->
<jboss:ejb-jar xmlns:jboss="urn:jboss:jakartaee:1.0" xmlns="https://jakarta.ee/xml/ns/jakartaee"
               xmlns:mdb="urn:resource-adapter-binding:2.0" version="4.0">
  <jboss:enterprise-beans>
    <!-- The connection factory of ironjacamar.xml, under the name that the beans ask for. -->
    <session>
      <ejb-name>SessionDesk</ejb-name>
      <resource-ref>
        <res-ref-name>eis/diameter</res-ref-name>
        <lookup-name>java:/eis/diameter</lookup-name>
      </resource-ref>
    </session>
    <session>
      <ejb-name>LeaseService</ejb-name>
      <resource-ref>
        <res-ref-name>eis/diameter</res-ref-name>
        <lookup-name>java:/eis/diameter</lookup-name>
      </resource-ref>
    </session>
    <!-- The data source of setup.cli. -->
    <session>
      <ejb-name>Database</ejb-name>
      <resource-ref>
        <res-ref-name>jdbc/diameter</res-ref-name>
        <lookup-name>java:/jdbc/diameter</lookup-name>
      </resource-ref>
    </session>
  </jboss:enterprise-beans>
  <assembly-descriptor>
    <mdb:resource-adapter-binding>
      <ejb-name>*</ejb-name>
      <mdb:resource-adapter-name>#diameter-ra.rar</mdb:resource-adapter-name>
    </mdb:resource-adapter-binding>
  </assembly-descriptor>
</jboss:ejb-jar>
