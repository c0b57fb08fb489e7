<?xml version="1.0" encoding="UTF-8"?>
<!-- Payara needs an element for each message-driven bean, which names the adapter. -->
<glassfish-ejb-jar>
  <enterprise-beans>
    <ejb>
      <ejb-name>Broadband</ejb-name>
      <mdb-resource-adapter>
        <resource-adapter-mid>diameter-ra</resource-adapter-mid>
      </mdb-resource-adapter>
    </ejb>
  </enterprise-beans>
</glassfish-ejb-jar>
