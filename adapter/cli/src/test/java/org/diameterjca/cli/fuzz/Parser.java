package org.diameterjca.cli.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.auth.tls.EapCertificates;
import org.diameterjca.auth.wire.EapPacket;
import org.diameterjca.auth.wire.MalformedException;
import org.diameterjca.auth.wire.TtlsAvps;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.draft14.DraftParser;
import org.diameterjca.radius.RadiusParser;
import org.diameterjca.runtime.StandardPlugins;
import org.diameterjca.sample.users.UsersFile;
import org.diameterjca.sample.users.UsersFileException;

/** Each of the product's parsers, as a function that any input must leave with a value or its typed error. */
enum Parser {
    MESSAGE(Parsers::message, InvalidMessageException.class, Samples::messages),
    DRAFT(DraftParser::read, DraftParser.TYPED, DraftParser::samples),
    RADIUS(RadiusParser::read, RadiusParser.TYPED, RadiusParser::samples),
    RADIUS_STREAM(RadiusParser::readStream, RadiusParser.TYPED, RadiusParser::streams),
    URI(
            text(text -> Parsers.printed(text, DiameterUri::parse)),
            IllegalArgumentException.class,
            () -> Samples.texts(
                    "aaa://host.example.com", "aaas://[2001:db8::1]:5658;transport=sctp;protocol=diameter")),
    FILTER_RULE(
            text(Parsers::filterRule),
            IllegalArgumentException.class,
            () -> Samples.texts(
                    "permit in 6 from !192.0.2.0/24 80,443-445 to assigned established tcpflags syn,!ack ipoptions rr",
                    "deny out ip from any to 2001:db8::/32 frag",
                    "permit in 1 from any to any icmptypes 0,3-5",
                    "tag in ip from any to any DSCP 10",
                    "meter out 17 from any to assigned 53 metering 1000 10 20")),
    DICTIONARY(file(Dictionary.standard()::withFile), IOException.class, Samples::dictionaries),
    CONFIGURATION(
            file(file -> StandardPlugins.settings().addFile(file).parse()),
            ConfigException.class,
            () -> Samples.ofTheManual("properties")),
    USERS(file(UsersFile::read), UsersFileException.class, Samples::users),
    CREDENTIAL(text(AuthParsers::credential), IllegalArgumentException.class, AuthParsers::credentials),
    EAP_PACKET(EapPacket::parse, MalformedException.class, AuthParsers::eapPackets),
    EAP_METHOD(AuthParsers::eapResponse, MalformedException.class, AuthParsers::eapResponses),
    TTLS_AVPS(TtlsAvps::parse, MalformedException.class, AuthParsers::ttlsAvps),
    PEAP_TLVS(AuthParsers::readPeapTlvs, MalformedException.class, AuthParsers::peapTlvs),
    EAP_CERTIFICATES(file(EapCertificates::read), IOException.class, AuthParsers::certificates),
    CAPTURE(Parsers::capture, IOException.class, Samples::captures);

    /** Reads one input. */
    interface Reader<T> {
        void read(T input) throws Exception;
    }

    private final Reader<byte[]> reader;
    private final Class<? extends Exception> typedError;
    final Callable<List<byte[]>> samples;

    Parser(Reader<byte[]> reader, Class<? extends Exception> typedError, Callable<List<byte[]>> samples) {
        this.reader = reader;
        this.typedError = typedError;
        this.samples = samples;
    }

    private static Reader<byte[]> text(Reader<String> reader) {
        return input -> reader.read(new String(input, UTF_8));
    }

    private static Reader<byte[]> file(Reader<Path> reader) {
        return input -> {
            Path folder = Files.createTempDirectory("parser");
            Path file = folder.resolve("input");
            try {
                reader.read(Files.write(file, input));
            } finally {
                Files.delete(file);
                Files.delete(folder);
            }
        };
    }

    /** False for a typed error, which must say something. Any other failure is thrown. */
    boolean accepts(byte[] input) throws Exception {
        try {
            reader.read(input);
            return true;
        } catch (Exception e) {
            if (!typedError.isInstance(e) || e instanceof NumberFormatException || e.getMessage() == null) {
                throw e;
            }
            return false;
        }
    }
}
