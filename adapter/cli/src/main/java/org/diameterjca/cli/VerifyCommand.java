package org.diameterjca.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.cli.notation.Json;
import org.diameterjca.cli.notation.MessageWriter;
import org.diameterjca.cli.notation.Quoting;
import org.diameterjca.e2e.signature.Evidence;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "verify",
        description = "Checks the evidence that a bean has kept of a signed message, and prints who signed what."
                + " Certificates are judged at the signed Timestamp.",
        exitCodeListHeading = Exit.HEADING,
        exitCodeList = {
            "0:Every signature is right and trusted",
            "1:The evidence proves nothing",
            "2:Wrong arguments, or a file can't be read"
        },
        footer = {
            "%nExamples:",
            "  diameter-cli verify record.pem --trust authority.pem",
            "  diameter-cli verify record.pem --known-certificates gateway.pem \\",
            "      --first-hop gateway.example.net --json"
        })
final class VerifyCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "The text of Signatures.evidence().")
    private Path file = Path.of("");

    @Option(names = "--trust", paramLabel = "FILE", description = "The CA certificates to verify the signers with.")
    private @Nullable Path authorities;

    @Option(
            names = "--known-certificates",
            paramLabel = "FILE",
            description = "Signers' certificates that are trusted without a CA.")
    private @Nullable Path known;

    @Option(
            names = "--revocation-list",
            paramLabel = "FILE",
            description = "Certificate revocation lists (CRLs) to check.")
    private @Nullable Path revocationList;

    @Option(
            names = "--first-hop",
            paramLabel = "HOST",
            description = "A host that may sign for another Origin-Host. Repeatable.")
    private List<String> firstHops = new ArrayList<>();

    @Option(names = "--rsa-md5", description = "Accept RSA with MD5, which can be forged.")
    private boolean rsaMd5;

    @Mixin
    private DictionaryOption dictionary = new DictionaryOption();

    @Mixin
    private Output output = new Output();

    @Override
    public Integer call() throws IOException {
        if (authorities == null && known == null) {
            throw new IllegalArgumentException("Say whom to trust, with --trust or --known-certificates");
        }
        MessageWriter writer = new MessageWriter(dictionary.load(), false);
        try {
            Evidence.Findings findings =
                    Evidence.verify(file, new Evidence.Trust(authorities, known, revocationList, firstHops, rsaMd5));
            output.result(() -> text(findings, writer), () -> json(findings, writer));
            return Exit.OK;
        } catch (InvalidMessageException fault) {
            String problem = String.valueOf(fault.getMessage());
            output.result(
                    () -> "The evidence proves nothing. " + Quoting.printable(problem),
                    () -> Json.object("valid", false, "problem", problem));
            return Exit.FAULT;
        }
    }

    private static String text(Evidence.Findings findings, MessageWriter writer) {
        Message message = findings.message();
        StringBuilder text = new StringBuilder("The evidence is right: %s (%d) of application %d, signed at %s"
                .formatted(
                        writer.dictionary().nameOf(message),
                        message.commandCode(),
                        message.applicationId(),
                        findings.time()));
        for (Evidence.Signed signed : findings.signatures()) {
            text.append("\nSigned by %s with %s, for %s"
                    .formatted(
                            signed.signer(),
                            signed.algorithm(),
                            Quoting.printable(String.join(" or ", signed.nextHops()))));
            writer.text(signed.part())
                    .lines()
                    .skip(1)
                    .forEach(line -> text.append('\n').append(line));
            text.append(signed.hasEnvelope() ? "\n  # and encrypted AVPs" : "");
        }
        return text.toString();
    }

    private static Map<String, Object> json(Evidence.Findings findings, MessageWriter writer) {
        Message message = findings.message();
        return Json.object(
                "valid", true,
                "command", writer.dictionary().nameOf(message),
                "code", message.commandCode(),
                "application", message.applicationId(),
                "time", findings.time().toString(),
                "signatures",
                        findings.signatures().stream()
                                .map(signed -> Json.object(
                                        "signer", signed.signer(),
                                        "algorithm", signed.algorithm(),
                                        "issuer",
                                                signed.certificate()
                                                        .getIssuerX500Principal()
                                                        .getName(),
                                        "nextHops", signed.nextHops(),
                                        "encrypted", signed.hasEnvelope(),
                                        "avps", writer.json(signed.part()).get("avps")))
                                .toList());
    }
}
