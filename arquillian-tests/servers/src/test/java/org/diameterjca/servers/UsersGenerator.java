package org.diameterjca.servers;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Seeded users files, and logins for them, from items that operators write and attributes that equipment sends. */
final class UsersGenerator {
    static final int USERS = 150;

    private static final List<String> CHECKS = """
        NAS-Port > 10
        NAS-Port <= 10
        NAS-IP-Address == 127.0.0.1
        NAS-IP-Address = 192.0.2.1
        NAS-IP-Address != 192.0.2.1
        Client-IP-Address == 127.0.0.1
        Client-IP-Address == 192.0.2.1
        NAS-Identifier == "ap"
        NAS-Identifier !* ANY
        Called-Station-Id =~ ":guest$"
        Called-Station-Id !~ "^[[:xdigit:]]+:"
        Called-Station-Id == "02:Caf\\351"
        Calling-Station-Id =* ANY
        Calling-Station-Id == "%{NAS-Identifier}"
        NAS-Port-Type == Wireless-802.11
        NAS-Port-Type != Ethernet
        Service-Type == Framed-User
        Idle-Timeout == 600
        Tunnel-Type == L2TP
        Tunnel-Private-Group-Id == "7"
        Cisco-AVPair == "b"
        Framed-IPv6-Prefix == 2001:db8:1::/64
        Operator-NAS-Identifier == 0x6f70
        Framed-Protocol := PPP
        MS-CHAP-Use-NTLM-Auth := 0
        Pool-Name := "main"
        Expiration := "Jan 1 2001"
        Auth-Type := Accept
        Auth-Type := Reject
        Auth-Type := PAP
        """.lines().toList();

    /** Each "?" stands for an operator. */
    private static final List<String> REPLIES = """
        Filter-Id ? "a"
        Filter-Id ? "b"
        Framed-Filter-Id ? 'c %{User-Name}'
        Reply-Message ? "Hello, %{User-Name} at %{%{NAS-Identifier}:-nowhere}"
        Reply-Message ? "caf\\303\\251 \\"x\\"\\t\\351"
        Callback-Id ? "on %{Called-Station-Id} by %{NAS-Port-Type}"
        Class ? "admins"
        Class ? 0x0001
        Framed-Pool ? "0x41"
        Framed-IP-Address ? 192.0.2.10
        Framed-IP-Address ? 192.0.2.11
        Idle-Timeout ? 60
        Idle-Timeout ? 0x100
        Session-Timeout := 3600
        Session-Timeout := 0
        Termination-Action := RADIUS-Request
        Termination-Action := Default
        Acct-Interim-Interval ? 300
        Service-Type ? Administrative-User
        Login-TCP-Port ? Telnet
        Calling-Station-Id ? "echo"
        Framed-IPv6-Prefix ? 2001:db8::/48
        Delegated-IPv6-Prefix ? 2001:db8:100::/56
        Framed-Interface-Id ? 0:0:0:1
        DNS-Server-IPv6-Address ? 2001:db8::53
        Tunnel-Type ? VLAN
        Tunnel-Type:1 ? L2TP
        Tunnel-Medium-Type ? IEEE-802
        Tunnel-Medium-Type:1 ? IP
        Tunnel-Private-Group-Id ? "10"
        Tunnel-Private-Group-Id ? 20
        Tunnel-Private-Group-Id:2 ? "30"
        Tunnel-Server-Endpoint:1 ? "192.0.2.5"
        Tunnel-Password ? "key"
        Tunnel-Password:1 ? "other"
        Cisco-AVPair ? "shell:priv-lvl=15"
        Cisco-AVPair ? "ip:addr-pool=x"
        Mikrotik-Rate-Limit ? "10M/5M"
        ERX-Service-Activate:1 ? "web"
        Egress-VLANID ? 0x3100000a
        Attr-26.32000.1 += 0x61
        Frag-Status ? 1
        Ascend-Data-Filter += "ip in forward dstip 192.0.2.0/24 tcp dstport = 80"
        Filter-Id -= "a"
        Class !* ANY
        """.lines().toList();

    private static final List<String> ATTRIBUTES =
            List.of(("5=00000005 5=00000020 5=0001 4=c0000201 4=c0000202 32=6170 32=617000 32=78 31=6170 31=ff01 31="
                            + " 61=00000013 "
                            + "61=0000000f 6=00000002 6=00000008 30=30323a6775657374 30=30323a436166e9 30=7a7a"
                            + " 28=00000258 "
                            + "64=00000003 64=0100000d 65=00000001 81=37 81=0138 26=00000009010361"
                            + " 26=00000009010362 26=00000009 "
                            + "26=000001ad0000000161 97=004020010db80001 97=004020010db800010000 241=086f70"
                            + " 245=0180 87=ff00fe 85=0000003c "
                            + "88=70 18=78 200=01 55=ffffffff 77=61 77=62 25=78 44=31 44=32 8=c00002")
                    .split(" "));

    private final Random random;

    UsersGenerator(Random random) {
        this.random = random;
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    String file() {
        StringBuilder file = new StringBuilder();
        for (int user = 0; user < USERS; user++) {
            if (user % 30 == 0) {
                file.append(entry("DEFAULT", List.of(any(CHECKS.subList(0, 20))), true));
            }
            for (int entries = random.nextInt(3); entries >= 0; entries--) {
                List<String> checks = new ArrayList<>(random.nextBoolean() ? List.of() : List.of(any(CHECKS)));
                if (random.nextInt(4) > 0) {
                    checks.add("Cleartext-Password := "
                            + any(List.of("\"pw\"", "pw", "'pw'", "\"p\\167\"", "\"\"", "\"other\"")));
                }
                file.append(entry("u" + user, checks, random.nextBoolean()));
            }
        }
        return file.toString();
    }

    private String entry(String name, List<String> checks, boolean fallsThrough) {
        List<String> replies = new ArrayList<>();
        for (int i = random.nextInt(7); i > 0; i--) {
            replies.add(any(REPLIES).replace("?", any(List.of("=", "=", ":=", "+="))));
        }
        // Two of these in one entry contradict each other.
        for (String single : List.of("Session-Timeout", "Termination-Action")) {
            replies.stream()
                    .filter(item -> item.startsWith(single))
                    .skip(1)
                    .toList()
                    .forEach(replies::remove);
        }
        if (fallsThrough) {
            replies.add("Fall-Through = Yes");
        }
        return name + "\t" + String.join(", ", checks) + "\n"
                + (replies.isEmpty()
                        ? ""
                        : "\t" + String.join(any(List.of(",\n\t", ", ", ",\n# why\n\n  ")), replies) + "\n");
    }

    List<String> oddAttributes() {
        return Stream.generate(() -> any(ATTRIBUTES)).limit(random.nextInt(9)).toList();
    }

    List<String> login() {
        List<String> login = new ArrayList<>(List.of(
                RawRadius.text(1, "u" + random.nextInt(USERS + 1)),
                RawRadius.text(2, random.nextInt(8) == 0 ? "" : "pw")));
        login.addAll(oddAttributes());
        return login;
    }
}
