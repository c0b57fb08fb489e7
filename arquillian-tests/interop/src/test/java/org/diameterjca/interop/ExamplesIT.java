package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.codegen.Generator;
import org.diameterjca.embedded.DiameterNode;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Gx and S6a examples, built from their dictionaries, against raw requests. tshark reads each answer. */
class ExamplesIT {
    private static final long GX = 16_777_238;
    private static final long S6A = 16_777_251;
    private static final String HANDLERS = """
        package com.example.s6a;
        public class Handlers implements java.util.function.Supplier<Object[]>, SubscriberServer.Subscribers {
            public Object[] get() {
                return new Object[] {new SubscriberServer(this), new com.example.gx.PolicyServer()}; }
            public boolean knows(String imsi) { return !imsi.equals("0"); }
            public EUtranVector nextVector(String imsi, byte[] network) {
                return EUtranVector.builder().rand(new byte[16]).xres(new byte[8])
                    .autn(new byte[16]).kasme(new byte[32]).build();
            }
        }
        """;

    @TempDir
    static Path folder;

    private static URLClassLoader classes;
    private static Object[] handlers;

    @BeforeAll
    static void build() throws Exception {
        Dissection.requireTshark();
        List<String> arguments = new ArrayList<>(List.of(
                "-proc:none",
                "-d",
                folder.toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Files.writeString(folder.resolve("Handlers.java"), HANDLERS).toString()));
        for (String name : List.of("gx", "s6a")) {
            Path main = Path.of("../../examples", name, "src/main");
            new Generator().write(main.resolve("diameter"), "com.example." + name, folder.resolve(name));
            try (Stream<Path> files =
                    Stream.concat(Files.walk(main.resolve("java")), Files.walk(folder.resolve(name)))) {
                files.filter(Files::isRegularFile).forEach(file -> arguments.add(file.toString()));
            }
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        classes = new URLClassLoader(new URL[] {folder.toUri().toURL()}, ExamplesIT.class.getClassLoader());
        handlers = (Object[]) ((Supplier<?>) classes.loadClass("com.example.s6a.Handlers")
                        .getConstructor()
                        .newInstance())
                .get();
    }

    @AfterAll
    static void close() throws IOException {
        if (classes != null) {
            classes.close();
        }
    }

    /**
     * Sends each request over a bare socket to a new node with the name that it is addressed to. The first answer is
     * the CEA.
     */
    private static List<Answer> exchange(List<Request> requests) throws IOException {
        String realm = requests.get(0).get(Avps.DESTINATION_REALM);
        String host = requests.stream()
                .flatMap(request -> request.find(Avps.DESTINATION_HOST).stream())
                .findFirst()
                .orElse("core." + realm);
        try (DiameterNode node = DiameterNode.builder()
                        .set("originHost", host)
                        .set("originRealm", realm)
                        .set("listen", "tcp://127.0.0.1:0")
                        .set("acceptPeers", "*")
                        .handler(handlers[0])
                        .handler(handlers[1])
                        .start();
                Socket socket = new Socket(
                        "127.0.0.1", Integer.parseInt(node.listening().get(0).replaceFirst(".*:", "")))) {
            socket.setSoTimeout(30_000);
            Request cer = Request.builder(0, 257)
                    .add(Avps.ORIGIN_HOST, "relay.example")
                    .add(Avps.ORIGIN_REALM, "example")
                    .add(Avps.HOST_IP_ADDRESS, Address.parse("127.0.0.1"))
                    .add(Avps.VENDOR_ID, 0L)
                    .add(Avps.PRODUCT_NAME, "test")
                    .add(Avps.AUTH_APPLICATION_ID, 0xffffffffL)
                    .build();
            List<Answer> answers = new ArrayList<>();
            DataInputStream in = new DataInputStream(socket.getInputStream());
            for (Request request :
                    Stream.concat(Stream.of(cer), requests.stream()).toList()) {
                socket.getOutputStream().write(request.encode());
                int start = in.readInt();
                answers.add((Answer) Message.decode(ByteBuffer.allocate(start & 0xffffff)
                        .putInt(start)
                        .put(in.readNBytes((start & 0xffffff) - 4))
                        .array()));
            }
            return answers;
        }
    }

    private static void assertTsharkHasNoComplaint(List<Answer> answers) throws Exception {
        assertThat(Dissection.of(answers.stream().map(Answer::encode).toList(), folder))
                .flatMap(Dissection::complaints)
                .isEmpty();
    }

    @Test
    void realRequestsReachTheTypedHandlers() throws Exception {
        String captures = System.getenv("DIAMETER_CAPTURES");
        Assumptions.assumeTrue(captures != null, "DIAMETER_CAPTURES names no folder");
        List<Answer> all = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(Path.of(captures), "*.hex")) {
            for (Path file : files) {
                List<Request> requests = Files.readAllLines(file).stream()
                        .map(line -> Message.decode(HexFormat.of().parseHex(line.strip())))
                        .filter(message -> message instanceof Request
                                && (message.applicationId() == S6A
                                        || (message.applicationId() == GX && message.commandCode() == 272)))
                        .map(Request.class::cast)
                        .toList();
                List<Answer> answers = exchange(requests);
                all.addAll(answers.subList(1, answers.size()));
            }
        }
        assertThat(all).map(Answer::commandCode).contains(272, 316, 318);
        assertThat(all)
                .allSatisfy(answer ->
                        assertThat(answer.isSuccess()).as("%s", answer).isTrue());
        assertTsharkHasNoComplaint(all);
        System.out.println(all.size() + " captured requests were answered");
    }

    private static Request request(long application, int command, Avp... avps) {
        Request.Builder request = Request.builder(application, command)
                .add(Avps.SESSION_ID, "s")
                .add(Avps.ORIGIN_HOST, "a.example")
                .add(Avps.ORIGIN_REALM, "example")
                .add(Avps.DESTINATION_REALM, "example");
        Stream.of(avps).forEach(request::add);
        return request.build();
    }

    private static Request ccr(int type, long number) {
        return request(
                GX,
                272,
                Avps.AUTH_APPLICATION_ID.of(GX),
                CreditControlAvps.CC_REQUEST_TYPE.of(CcRequestType.of(type)),
                CreditControlAvps.CC_REQUEST_NUMBER.of(number));
    }

    @Test
    void theyAreAdvertisedWithTheirVendorAndTheirRefusalsAreWellFormed() throws Exception {
        Avp stateless = Avps.AUTH_SESSION_STATE.of(AuthSessionState.NO_STATE_MAINTAINED);
        Request air = request(S6A, 318, stateless, Avps.USER_NAME.of("0"));
        List<Answer> answers = exchange(List.of(
                air,
                air.plus(Avp.of(1407, 10415, true, new byte[] {0, (byte) 0xf1, 0x10})),
                ccr(2, 1),
                ccr(1, 2),
                ccr(2, 3),
                ccr(3, 4),
                ccr(2, 5),
                ccr(9, 6)));
        assertThat(answers.get(0).getAll(Avps.VENDOR_SPECIFIC_APPLICATION_ID))
                .map(id -> id.vendorIds() + " " + id.authApplicationId().orElseThrow())
                .containsExactly("[10415] " + S6A, "[10415] " + GX);
        assertThat(answers)
                .map(Answer::resultNumber)
                .containsExactly(2001, 5005, 5001, 5002, 2001, 2001, 2001, 5002, 5004);
        assertThat(answers.get(1).avps()).contains(stateless);
        assertThat(answers.get(3).avps()).containsAll(ccr(2, 1).avps().subList(4, 7));
        assertThat(answers)
                .filteredOn(Answer::isError)
                .map(Answer::resultNumber)
                .containsExactly(5004);
        // In the 5005, Failed-AVP has an empty Visited-PLMN-Id, as RFC 6733 section 7.5 wants and tshark remarks on.
        assertTsharkHasNoComplaint(answers.subList(2, answers.size()));
    }

    @Test
    void theToolSendsByTheSameFiles() throws Exception {
        try (DiameterNode node = DiameterNode.builder()
                .set("originHost", "hss.example")
                .set("originRealm", "example")
                .set("listen", "tcp://127.0.0.1:0")
                .set("acceptPeers", "*")
                .handler(handlers[0])
                .start()) {
            String uri = "aaa://127.0.0.1:" + node.listening().get(0).replaceFirst(".*:", "") + ";transport=tcp";
            assertThat(Cli.run(
                                    "send",
                                    uri,
                                    "-d",
                                    "../../examples/s6a/src/main/diameter",
                                    "AIR",
                                    "User-Name=1",
                                    "Auth-Session-State=NO_STATE_MAINTAINED",
                                    "Visited-PLMN-Id=0x00f110",
                                    "Destination-Realm=example")
                            .exitedWith(0))
                    .contains(
                            "Authentication-Information-Answer",
                            "Vendor-Id = 10415",
                            "E-UTRAN-Vector = {",
                            "KASME = <hidden>");
        }
    }
}
