<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="https://jakarta.ee/xml/ns/jakartaee" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="https://jakarta.ee/xml/ns/jakartaee https://jakarta.ee/xml/ns/jakartaee/beans_4_0.xsd"
       version="4.0" bean-discovery-mode="annotated">
  <!-- So that the same archive deploys on a server with any of these parts of MicroProfile, or none. -->
  <scan>
    <exclude name="org.diameterjca.microprofile.NodeReadiness">
      <if-class-not-available name="org.eclipse.microprofile.health.HealthCheck"/>
    </exclude>
    <exclude name="org.diameterjca.microprofile.RegistryMetrics">
      <if-class-not-available name="org.eclipse.microprofile.metrics.MetricRegistry"/>
    </exclude>
    <exclude name="org.diameterjca.microprofile.Telemetry">
      <if-class-not-available name="io.opentelemetry.api.OpenTelemetry"/>
    </exclude>
  </scan>
</beans>
