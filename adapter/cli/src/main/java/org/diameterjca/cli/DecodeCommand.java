package org.diameterjca.cli;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.diameterjca.cli.notation.MessageWriter;
import org.diameterjca.cli.notation.NotationException;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "decode",
        description = "Prints the messages in hex, in a hex dump, in a pcap or pcapng file (gzipped or not), or in a"
                + " file of bare messages. 'send --file' reads what it prints.",
        exitCodeListHeading = Exit.HEADING,
        exitCodeList = {
            "0:Everything was decoded",
            "1:Something is malformed or missing, or there is no message",
            "2:Wrong arguments, or input in an unknown format"
        },
        footer = {
            "%nExamples:",
            "  diameter-cli decode 01000014 80000118 00000000 00000001 00000001",
            "  diameter-cli decode -d /usr/share/wireshark/diameter gy.pcapng",
            "  tcpdump -U -w - port 3868 | diameter-cli decode --json"
        })
final class DecodeCommand implements Callable<Integer> {
    private static final Pattern HEX = Pattern.compile("[\\p{XDigit}xX\\s:,]+");

    @Parameters(paramLabel = "FILE|HEX", description = "Files to read, or the hex itself (default: standard input).")
    private List<String> inputs = new ArrayList<>();

    @Option(
            names = "--port",
            paramLabel = "PORT",
            split = ",",
            description = "Decode only these ports of a capture (default: all).")
    private Set<Integer> ports = new HashSet<>();

    @Option(names = "--show-secrets", description = "Print passwords and keys.")
    private boolean showSecrets;

    @Mixin
    private DictionaryOption dictionaries = new DictionaryOption();

    @Mixin
    private Output output = new Output();

    @Override
    public Integer call() throws IOException, NotationException {
        Decoding decoding = new Decoding(new MessageWriter(dictionaries.load(), showSecrets), output, ports);
        try {
            if (isHex()) {
                decoding.readHex(String.join(" ", inputs), "the hex");
            } else {
                for (String file : inputs.isEmpty() ? List.of(Input.STANDARD.argument()) : inputs) {
                    decoding.read(new Input(file));
                }
            }
        } catch (Decoding.OutputClosed e) {
            return Exit.OK;
        }
        if (decoding.messages() == 0 && decoding.problems() == 0) {
            return output.failure(Exit.FAULT, "There is no Diameter message. Traffic under TLS can't be read.");
        }
        return decoding.problems() == 0 ? Exit.OK : Exit.FAULT;
    }

    private boolean isHex() {
        return !inputs.isEmpty()
                && inputs.stream().noneMatch(input -> new File(input).exists())
                && inputs.stream()
                        .allMatch(input ->
                                HEX.matcher(input).matches() || input.contains("\n") || input.startsWith("\\x"));
    }
}
