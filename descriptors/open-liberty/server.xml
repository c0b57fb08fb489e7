<?xml version="1.0" encoding="UTF-8"?>
<!-- The other files of this folder go into configDropins/overrides. -->
<server>
  <featureManager>
    <feature>connectors-2.1</feature>
    <feature>mdb-4.0</feature>
    <!-- For the sample. -->
    <feature>appSecurity-5.0</feature>
    <feature>cdi-4.0</feature>
    <feature>concurrent-3.0</feature>
    <feature>enterpriseBeansLite-4.0</feature>
    <feature>jdbc-4.3</feature>
    <feature>jsonp-2.1</feature>
    <feature>mpHealth-4.0</feature>
    <feature>mpMetrics-5.1</feature>
    <feature>servlet-6.0</feature>
  </featureManager>

  <!-- A system property or an environment variable overrides a default. -->
  <variable name="diameter.listen" defaultValue="sctp://127.0.0.1:3868 tcp://127.0.0.1:3868"/>
  <variable name="diameter.settings" defaultValue=""/>
  <variable name="http.port" defaultValue="9080"/>

  <httpEndpoint id="defaultHttpEndpoint" host="127.0.0.1" httpPort="${http.port}" httpsPort="-1"/>
  <!-- A login for /metrics would need HTTPS. Take this out if the endpoint leaves loopback. -->
  <mpMetrics authentication="false"/>

  <!-- The sample's database. Without WRITE_DELAY=0, a kill would lose the records of the last half second.
       H2's own log is off, because it would fill the space that is freed after a full disk. -->
  <dataSource id="diameter-database" jndiName="jdbc/diameter" type="javax.sql.ConnectionPoolDataSource"
      validationTimeout="3s">
    <jdbcDriver javax.sql.ConnectionPoolDataSource="org.h2.jdbcx.JdbcDataSource">
      <library>
        <file name="${server.config.dir}/h2.jar"/>
      </library>
    </jdbcDriver>
    <properties URL="jdbc:h2:file:${server.output.dir}/diameter;WRITE_DELAY=0;DB_CLOSE_DELAY=-1;TRACE_LEVEL_FILE=0"/>
    <connectionManager connectionTimeout="3s"/>
    <!-- After a full disk, H2 gives this error until all its connections are closed. -->
    <identifyException errorCode="90098" as="StaleConnection"/>
  </dataSource>
</server>
