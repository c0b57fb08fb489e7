package org.diameterjca.stack.config;

/**
 * The settings of a whole node, with their defaults. Each is a connector property too. Only those of which there can
 * be several have dots, like {@code peer.NAME.host}; {@link PeerSettings} and its kin read them.
 */
public enum Setting {
    ORIGIN_HOST("originHost", ""),
    ORIGIN_REALM("originRealm", ""),
    LISTEN("listen", ""),
    ACCEPT_PEERS("acceptPeers", ""),
    APPLICATIONS("applications", ""),
    DICTIONARIES("dictionaries", ""),
    REQUEST_TIMEOUT("requestTimeout", "10s"),
    CAPABILITIES_TIMEOUT("capabilitiesTimeout", "10s"),
    WATCHDOG_INTERVAL("watchdogInterval", "30s"),
    RECONNECT_INTERVAL("reconnectInterval", "30s"),
    SHUTDOWN_TIMEOUT("shutdownTimeout", "10s"),
    MAX_MESSAGE_SIZE("maxMessageSize", "1MiB"),
    MAX_GROUP_DEPTH("maxGroupDepth", "32"),
    MAX_CONNECTIONS("maxConnections", "10000"),
    MAX_PENDING_REQUESTS("maxPendingRequests", "10000"),
    STRICT_AVP_FLAGS("strictAvpFlags", "true"),
    SCTP_STREAMS("sctpStreams", "32"),
    IO_THREADS("ioThreads", "auto"),
    ALLOWED_ADDRESSES("allowedAddresses", ""),
    ALLOWED_REALMS("allowedRealms", ""),
    ALLOWED_APPLICATIONS("allowedApplications", ""),
    OMIT_AVPS("omitAvps", ""),
    LENIENT("lenient", "false"),
    OVERLOAD_CONTROL("overloadControl", "true"),
    DEFAULT_PRIORITY("defaultPriority", "10"),
    DUPLICATE_CACHE_SIZE("duplicateCacheSize", "64MiB"),
    DUPLICATE_WINDOW("duplicateWindow", "4m"),
    DNS_SERVERS("dnsServers", ""),
    REQUIRE_TLS("requireTls", ""),
    TLS_CERTIFICATE("tlsCertificate", ""),
    TLS_KEY("tlsKey", ""),
    TLS_PASSWORD("tlsPassword", ""),
    TLS_TRUST("tlsTrust", ""),
    TLS_REVOCATION_LIST("tlsRevocationList", ""),

    MAX_SESSIONS("maxSessions", "1000000"),
    MAX_UNFINISHED_LOGINS("maxUnfinishedLogins", "100000"),
    MULTI_ROUND_TIMEOUT("multiRoundTimeout", "60s"),
    SPOOL_FOLDER("spoolFolder", ""),
    MAX_SPOOL_SIZE("maxSpoolSize", "1GiB"),
    DRAFT_LISTEN("draftListen", ""),
    DRAFT_KEYS("draftKeys", ""),
    DRAFT_MAX_AGE("draftMaxAge", "4s"),
    RADIUS_LISTEN("radiusListen", ""),
    CLUSTER_CACHE_MANAGER("clusterCacheManager", ""),
    CLUSTER_CACHE("clusterCache", "diameter-sessions"),
    CLUSTER_TIMEOUT("clusterTimeout", "2s"),
    SECURE_CERTIFICATE("secureCertificate", ""),
    SECURE_KEY("secureKey", ""),
    SECURE_ENCRYPTION_CERTIFICATE("secureEncryptionCertificate", ""),
    SECURE_ENCRYPTION_KEY("secureEncryptionKey", ""),
    SECURE_PASSWORD("securePassword", ""),
    SECURE_TRUST("secureTrust", ""),
    SECURE_KNOWN_CERTIFICATES("secureKnownCertificates", ""),
    SECURE_REVOCATION_LIST("secureRevocationList", ""),
    SECURE_SEND_CERTIFICATE("secureSendCertificate", "true"),
    SECURE_CERTIFICATE_URL("secureCertificateUrl", ""),
    SECURE_ALLOWED_URLS("secureAllowedUrls", ""),
    SECURE_SIGN_FOR("secureSignFor", ""),
    SECURE_MAX_AGE("secureMaxAge", "2m"),
    SECURE_REPLAY_CACHE_SIZE("secureReplayCacheSize", "64MiB"),
    SECURE_THREADS("secureThreads", "auto"),
    /** Reserved for documentation by RFC 5612. */
    SECURE_VENDOR_ID("secureVendorId", "32473");

    private final String key;
    private final String defaultValue;

    Setting(String key, String defaultValue) {
        this.key = key;
        this.defaultValue = defaultValue;
    }

    public String key() {
        return key;
    }

    public String defaultValue() {
        return defaultValue;
    }
}
