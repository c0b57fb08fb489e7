package org.diameterjca.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.cli.notation.NotationException;
import org.diameterjca.cli.notation.RequestFile;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.core.config.value.Application;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The requests of {@code send} and {@code load}, and their peer. */
final class RequestOptions {
    /** The settings advertise the requests' applications. */
    record Job(List<Request> requests, ConfigSource source, NodeConfig config) {}

    @Mixin
    final PeerOptions peer = new PeerOptions();

    @Mixin
    private DictionaryOption dictionaries = new DictionaryOption();

    @Parameters(
            index = "1..*",
            paramLabel = "[COMMAND] AVP=VALUE",
            description = "A command like AAR, ACR, CCR or 272, then AVPs. Octets are text, or hexadecimal after 0x. A"
                    + " group's member is Group.Member=VALUE. They override those of --file.")
    private List<String> arguments = new ArrayList<>();

    @Option(
            names = {"-f", "--file"},
            paramLabel = "FILE",
            description = "Requests as text or JSON, as 'decode' prints them; - is standard input.")
    private @Nullable String file;

    Job read() throws ConfigException, IOException, NotationException {
        ConfigSource source = peer.settings();
        dictionaries.addTo(source);
        RequestFile reader = new RequestFile(
                peer.parse(source).dictionary(),
                arguments,
                peer.application().stream().mapToLong(Application::id).findFirst());
        Input input = file == null ? null : new Input(file);
        List<Request> requests = input == null ? reader.requests() : reader.requests(input.text(), input.name());
        String applications = requests.stream()
                .map(this::applicationOf)
                .distinct()
                .map(Application::toString)
                .collect(Collectors.joining(" "));
        source.set("applications", applications, "the request");
        return new Job(requests, source, peer.parse(source));
    }

    private Application applicationOf(Request request) {
        long vendorId = peer.application()
                .map(Application::vendorId)
                .filter(id -> id != 0)
                .or(() ->
                        request.find(Avps.VENDOR_SPECIFIC_APPLICATION_ID).flatMap(group -> group.find(Avps.VENDOR_ID)))
                .orElse(0L);
        boolean accounting = request.commandCode() == AccountingRequest.COMMAND.code()
                || peer.application().filter(Application::accounting).isPresent();
        return new Application(request.applicationId(), accounting, vendorId);
    }
}
