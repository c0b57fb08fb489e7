<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE glassfish-ejb-jar PUBLIC "-//GlassFish.org//DTD GlassFish Application Server 3.1 EJB 3.1//EN"
    "http://glassfish.org/dtds/glassfish-ejb-jar_3_1-1.dtd">
<!-- Goes into the META-INF of the EJB jar in the EAR. It names the adapter for each message-driven bean: EAR#RAR. -->
<glassfish-ejb-jar>
  <enterprise-beans>
    <ejb>
      <ejb-name>LoginBean</ejb-name>
      <mdb-resource-adapter>
        <resource-adapter-mid>diameter-sample#diameter-ra</resource-adapter-mid>
      </mdb-resource-adapter>
    </ejb>
    <ejb>
      <ejb-name>AccountingBean</ejb-name>
      <mdb-resource-adapter>
        <resource-adapter-mid>diameter-sample#diameter-ra</resource-adapter-mid>
      </mdb-resource-adapter>
    </ejb>
    <ejb>
      <ejb-name>PrepaidBean</ejb-name>
      <mdb-resource-adapter>
        <resource-adapter-mid>diameter-sample#diameter-ra</resource-adapter-mid>
      </mdb-resource-adapter>
    </ejb>
    <!-- The connection factory of glassfish-resources.xml, under the name that the beans ask for. -->
    <ejb>
      <ejb-name>SessionDesk</ejb-name>
      <resource-ref>
        <res-ref-name>eis/diameter</res-ref-name>
        <jndi-name>java:app/eis/diameter</jndi-name>
      </resource-ref>
    </ejb>
    <ejb>
      <ejb-name>LeaseService</ejb-name>
      <resource-ref>
        <res-ref-name>eis/diameter</res-ref-name>
        <jndi-name>java:app/eis/diameter</jndi-name>
      </resource-ref>
    </ejb>
  </enterprise-beans>
</glassfish-ejb-jar>
