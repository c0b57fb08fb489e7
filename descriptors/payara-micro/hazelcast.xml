<?xml version="1.0" encoding="UTF-8"?>
<!-- For a cluster of two (docs/how-to/cluster.md). Each ${name} is filled in from a system property. -->
<hazelcast xmlns="http://www.hazelcast.com/schema/config">
  <cluster-name>diameter</cluster-name>

  <properties>
    <property name="hazelcast.phone.home.enabled">false</property>
    <property name="hazelcast.socket.bind.any">false</property>
    <!-- How long a member that falls silent holds up its share of the sessions. The default is a minute. -->
    <property name="hazelcast.heartbeat.interval.seconds">1</property>
    <property name="hazelcast.max.no.heartbeat.seconds">15</property>
    <property name="hazelcast.wait.seconds.before.join">1</property>
    <!-- How soon a member that was cut off rejoins. The defaults are five minutes, and then two. -->
    <property name="hazelcast.merge.first.run.delay.seconds">5</property>
    <property name="hazelcast.merge.next.run.delay.seconds">5</property>
  </properties>

  <!-- Whoever reaches this port can read and change every session: keep it on a private network. -->
  <network>
    <port auto-increment="false">${grid.port}</port>
    <join>
      <auto-detection enabled="false"/>
      <multicast enabled="false"/>
      <tcp-ip enabled="true">
        <members>${grid.members}</members>
      </tcp-ip>
    </join>
    <interfaces enabled="true">
      <interface>${grid.address}</interface>
    </interfaces>
  </network>

  <cache name="diameter-sessions">
    <!-- A write returns only when a second member has it. -->
    <backup-count>1</backup-count>
    <async-backup-count>0</async-backup-count>
    <!-- Hazelcast's caches always evict, by default past 10,000 entries. maxSessions must be the only bound. -->
    <eviction size="2000000000" max-size-policy="ENTRY_COUNT" eviction-policy="LRU"/>
  </cache>
</hazelcast>
