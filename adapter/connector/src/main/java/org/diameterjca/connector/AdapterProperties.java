package org.diameterjca.connector;

import org.diameterjca.stack.config.Setting;
import org.jspecify.annotations.Nullable;

/** The connector properties, as the JavaBean that servers fill from descriptors. */
public abstract class AdapterProperties extends SecurityProperties {
    public String getOriginHost() {
        return get(Setting.ORIGIN_HOST);
    }

    public void setOriginHost(@Nullable String value) {
        set(Setting.ORIGIN_HOST, value);
    }

    public String getOriginRealm() {
        return get(Setting.ORIGIN_REALM);
    }

    public void setOriginRealm(@Nullable String value) {
        set(Setting.ORIGIN_REALM, value);
    }

    public String getListen() {
        return get(Setting.LISTEN);
    }

    public void setListen(@Nullable String value) {
        set(Setting.LISTEN, value);
    }

    public String getAcceptPeers() {
        return get(Setting.ACCEPT_PEERS);
    }

    public void setAcceptPeers(@Nullable String value) {
        set(Setting.ACCEPT_PEERS, value);
    }

    public String getApplications() {
        return get(Setting.APPLICATIONS);
    }

    public void setApplications(@Nullable String value) {
        set(Setting.APPLICATIONS, value);
    }

    public String getDictionaries() {
        return get(Setting.DICTIONARIES);
    }

    public void setDictionaries(@Nullable String value) {
        set(Setting.DICTIONARIES, value);
    }

    public String getRequestTimeout() {
        return get(Setting.REQUEST_TIMEOUT);
    }

    public void setRequestTimeout(@Nullable String value) {
        set(Setting.REQUEST_TIMEOUT, value);
    }

    public String getCapabilitiesTimeout() {
        return get(Setting.CAPABILITIES_TIMEOUT);
    }

    public void setCapabilitiesTimeout(@Nullable String value) {
        set(Setting.CAPABILITIES_TIMEOUT, value);
    }

    public String getWatchdogInterval() {
        return get(Setting.WATCHDOG_INTERVAL);
    }

    public void setWatchdogInterval(@Nullable String value) {
        set(Setting.WATCHDOG_INTERVAL, value);
    }

    public String getReconnectInterval() {
        return get(Setting.RECONNECT_INTERVAL);
    }

    public void setReconnectInterval(@Nullable String value) {
        set(Setting.RECONNECT_INTERVAL, value);
    }

    public String getShutdownTimeout() {
        return get(Setting.SHUTDOWN_TIMEOUT);
    }

    public void setShutdownTimeout(@Nullable String value) {
        set(Setting.SHUTDOWN_TIMEOUT, value);
    }

    public String getMaxMessageSize() {
        return get(Setting.MAX_MESSAGE_SIZE);
    }

    public void setMaxMessageSize(@Nullable String value) {
        set(Setting.MAX_MESSAGE_SIZE, value);
    }

    public String getMaxGroupDepth() {
        return get(Setting.MAX_GROUP_DEPTH);
    }

    public void setMaxGroupDepth(@Nullable String value) {
        set(Setting.MAX_GROUP_DEPTH, value);
    }

    public String getMaxConnections() {
        return get(Setting.MAX_CONNECTIONS);
    }

    public void setMaxConnections(@Nullable String value) {
        set(Setting.MAX_CONNECTIONS, value);
    }

    public String getMaxPendingRequests() {
        return get(Setting.MAX_PENDING_REQUESTS);
    }

    public void setMaxPendingRequests(@Nullable String value) {
        set(Setting.MAX_PENDING_REQUESTS, value);
    }

    public String getStrictAvpFlags() {
        return get(Setting.STRICT_AVP_FLAGS);
    }

    public void setStrictAvpFlags(@Nullable String value) {
        set(Setting.STRICT_AVP_FLAGS, value);
    }

    public String getSctpStreams() {
        return get(Setting.SCTP_STREAMS);
    }

    public void setSctpStreams(@Nullable String value) {
        set(Setting.SCTP_STREAMS, value);
    }

    public String getIoThreads() {
        return get(Setting.IO_THREADS);
    }

    public void setIoThreads(@Nullable String value) {
        set(Setting.IO_THREADS, value);
    }

    public String getAllowedAddresses() {
        return get(Setting.ALLOWED_ADDRESSES);
    }

    public void setAllowedAddresses(@Nullable String value) {
        set(Setting.ALLOWED_ADDRESSES, value);
    }

    public String getAllowedRealms() {
        return get(Setting.ALLOWED_REALMS);
    }

    public void setAllowedRealms(@Nullable String value) {
        set(Setting.ALLOWED_REALMS, value);
    }

    public String getAllowedApplications() {
        return get(Setting.ALLOWED_APPLICATIONS);
    }

    public void setAllowedApplications(@Nullable String value) {
        set(Setting.ALLOWED_APPLICATIONS, value);
    }

    public String getOmitAvps() {
        return get(Setting.OMIT_AVPS);
    }

    public void setOmitAvps(@Nullable String value) {
        set(Setting.OMIT_AVPS, value);
    }

    public String getLenient() {
        return get(Setting.LENIENT);
    }

    public void setLenient(@Nullable String value) {
        set(Setting.LENIENT, value);
    }

    public String getOverloadControl() {
        return get(Setting.OVERLOAD_CONTROL);
    }

    public void setOverloadControl(@Nullable String value) {
        set(Setting.OVERLOAD_CONTROL, value);
    }

    public String getDefaultPriority() {
        return get(Setting.DEFAULT_PRIORITY);
    }

    public void setDefaultPriority(@Nullable String value) {
        set(Setting.DEFAULT_PRIORITY, value);
    }

    public String getDuplicateCacheSize() {
        return get(Setting.DUPLICATE_CACHE_SIZE);
    }

    public void setDuplicateCacheSize(@Nullable String value) {
        set(Setting.DUPLICATE_CACHE_SIZE, value);
    }

    public String getDuplicateWindow() {
        return get(Setting.DUPLICATE_WINDOW);
    }

    public void setDuplicateWindow(@Nullable String value) {
        set(Setting.DUPLICATE_WINDOW, value);
    }

    public String getDnsServers() {
        return get(Setting.DNS_SERVERS);
    }

    public void setDnsServers(@Nullable String value) {
        set(Setting.DNS_SERVERS, value);
    }

    public String getMaxSessions() {
        return get(Setting.MAX_SESSIONS);
    }

    public void setMaxSessions(@Nullable String value) {
        set(Setting.MAX_SESSIONS, value);
    }

    public String getMaxUnfinishedLogins() {
        return get(Setting.MAX_UNFINISHED_LOGINS);
    }

    public void setMaxUnfinishedLogins(@Nullable String value) {
        set(Setting.MAX_UNFINISHED_LOGINS, value);
    }

    public String getMultiRoundTimeout() {
        return get(Setting.MULTI_ROUND_TIMEOUT);
    }

    public void setMultiRoundTimeout(@Nullable String value) {
        set(Setting.MULTI_ROUND_TIMEOUT, value);
    }

    public String getSpoolFolder() {
        return get(Setting.SPOOL_FOLDER);
    }

    public void setSpoolFolder(@Nullable String value) {
        set(Setting.SPOOL_FOLDER, value);
    }

    public String getDraftListen() {
        return get(Setting.DRAFT_LISTEN);
    }

    public void setDraftListen(@Nullable String value) {
        set(Setting.DRAFT_LISTEN, value);
    }

    public String getDraftKeys() {
        return get(Setting.DRAFT_KEYS);
    }

    public void setDraftKeys(@Nullable String value) {
        set(Setting.DRAFT_KEYS, value);
    }

    public String getDraftMaxAge() {
        return get(Setting.DRAFT_MAX_AGE);
    }

    public void setDraftMaxAge(@Nullable String value) {
        set(Setting.DRAFT_MAX_AGE, value);
    }

    public String getRadiusListen() {
        return get(Setting.RADIUS_LISTEN);
    }

    public void setRadiusListen(@Nullable String value) {
        set(Setting.RADIUS_LISTEN, value);
    }

    public String getMaxSpoolSize() {
        return get(Setting.MAX_SPOOL_SIZE);
    }

    public void setMaxSpoolSize(@Nullable String value) {
        set(Setting.MAX_SPOOL_SIZE, value);
    }

    public String getClusterCacheManager() {
        return get(Setting.CLUSTER_CACHE_MANAGER);
    }

    public void setClusterCacheManager(@Nullable String value) {
        set(Setting.CLUSTER_CACHE_MANAGER, value);
    }

    public String getClusterCache() {
        return get(Setting.CLUSTER_CACHE);
    }

    public void setClusterCache(@Nullable String value) {
        set(Setting.CLUSTER_CACHE, value);
    }

    public String getClusterTimeout() {
        return get(Setting.CLUSTER_TIMEOUT);
    }

    public void setClusterTimeout(@Nullable String value) {
        set(Setting.CLUSTER_TIMEOUT, value);
    }
}
