<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE glassfish-ejb-jar PUBLIC "-//GlassFish.org//DTD GlassFish Application Server 3.1 EJB 3.1//EN"
    "http://glassfish.org/dtds/glassfish-ejb-jar_3_1-1.dtd">
<!-- Goes into the WAR's WEB-INF. It names the adapter for each message-driven bean: the RAR's name without ".rar". -->
<glassfish-ejb-jar>
  <enterprise-beans>
    <ejb>
      <ejb-name>LoginBean</ejb-name>
      <mdb-resource-adapter>
        <resource-adapter-mid>diameter-ra</resource-adapter-mid>
      </mdb-resource-adapter>
    </ejb>
    <ejb>
      <ejb-name>AccountingBean</ejb-name>
      <mdb-resource-adapter>
        <resource-adapter-mid>diameter-ra</resource-adapter-mid>
      </mdb-resource-adapter>
    </ejb>
    <ejb>
      <ejb-name>PrepaidBean</ejb-name>
      <mdb-resource-adapter>
        <resource-adapter-mid>diameter-ra</resource-adapter-mid>
      </mdb-resource-adapter>
    </ejb>
  </enterprise-beans>
</glassfish-ejb-jar>
