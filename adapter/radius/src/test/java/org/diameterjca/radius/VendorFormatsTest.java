package org.diameterjca.radius;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Group;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.translation.AttributesToAvps;
import org.diameterjca.radius.translation.AvpsToAttributes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Layouts and encryption that only a dictionary tells. The interop tests compare them with FreeRADIUS's. */
class VendorFormatsTest {
    private Dictionary dictionary;
    private PacketCodec codec;

    @BeforeEach
    void load(@TempDir Path folder) throws IOException {
        dictionary = Dictionary.standard().withFile(Files.writeString(folder.resolve("dictionary"), """
            VENDOR Wide 1001 format=2,2
            VENDOR Bare 1002 format=4,0
            VENDOR More 1003 format=1,1,c
            ATTRIBUTE Wide-Name 300 string Wide
            ATTRIBUTE Bare-Name 70000 string Bare
            BEGIN-VENDOR More
            ATTRIBUTE More-Name 1 string
            ATTRIBUTE More-Password 2 string encrypt=1
            ATTRIBUTE More-Key 3 string has_tag,encrypt=2
            ATTRIBUTE More-Old 4 string encrypt=3
            ATTRIBUTE More-Group 5 tlv
            ATTRIBUTE More-Inner 5.1 string encrypt=2
            END-VENDOR More
            """));
        codec = new PacketCodec(new SharedSecret("s"), true, new Random(1), dictionary.radius());
    }

    /** Returns the packet's attributes in hexadecimal, after it has checked that they give the AVP back. */
    private String onTheWire(String name, String value) throws PacketDroppedException {
        Avp avp = dictionary.avp(name).orElseThrow().parse(value);
        byte[] wire = codec.writeRequest(
                new Packet(
                        PacketCode.ACCESS_REQUEST,
                        AvpsToAttributes.of(Group.of(avp), PacketCode.ACCESS_REQUEST, dictionary)),
                1);
        assertThat(AttributesToAvps.of(codec.readRequest(wire))).containsExactly(avp);
        return HexMessages.hex(Arrays.copyOfRange(wire, PacketCodec.HEADER + 18, wire.length));
    }

    @ParameterizedTest
    @CsvSource({
        "Wide-Name, 1a0b000003e9012c000561",
        "Bare-Name, 1a0b000003ea0001117061",
        "More-Name, 1a0a000003eb01040061"
    })
    void aMemberHasItsVendorsLayout(String name, String wire) throws PacketDroppedException {
        assertThat(onTheWire(name, "a")).isEqualTo(wire);
    }

    @Test
    void aLongValueIsFragmented() throws PacketDroppedException {
        assertThat(onTheWire("SAML-Assertion", "a".repeat(252)))
                .isEqualTo("f5ff0180" + "61".repeat(251) + "f505010061");
        assertThat(onTheWire("More-Name", "a".repeat(247)))
                .isEqualTo("1aff000003eb01f980" + "61".repeat(246) + "1a0a000003eb01040061");
    }

    @ParameterizedTest
    @ValueSource(strings = {"More-Password", "More-Key", "More-Key:3", "More-Old", "More-Inner"})
    void anEncryptedValueIsNotInTheClear(String name) throws PacketDroppedException {
        assertThat(onTheWire(name, "secret")).doesNotContain("736563726574");
        assertThat(dictionary.isSecret(dictionary.avp(name).orElseThrow().parse("secret")))
                .isTrue();
    }
}
