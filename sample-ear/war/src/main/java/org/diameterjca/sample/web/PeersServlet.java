package org.diameterjca.sample.web;

import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.json.Json;
import jakarta.json.JsonObjectBuilder;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.MBeanException;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;
import javax.management.RuntimeMBeanException;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.TabularData;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.sample.ejb.SessionDesk;

/** The operator's routes for Diameter peers. They call the operations of the node's MBean. */
@WebServlet({"/reconnect", "/disable", "/enable", "/start-trace", "/stop-trace", "/traces", "/trace"})
public class PeersServlet extends HttpServlet {
    private static final long serialVersionUID = 1;
    private static final int TRACE_MEBIBYTES = 16;
    private static final int MAX_TRACES = 16;

    /** The oldest comes first. No part of a file's name comes from a request. */
    private final transient Map<String, Path> traces = new LinkedHashMap<>();

    @EJB
    private transient SessionDesk desk;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Exchange exchange = new Exchange(request, response);
        switch (request.getServletPath()) {
            case "/traces" -> exchange.serve("GET", this::listTraces);
            case "/trace" -> exchange.serve("GET", this::download);
            default -> exchange.serve("POST", this::act);
        }
    }

    private static String hostOf(Exchange exchange) throws RouteException {
        return exchange.required("host").strip().toLowerCase(Locale.ROOT);
    }

    private void act(Exchange exchange) throws IOException, RouteException {
        String host = hostOf(exchange);
        String route = exchange.request().getServletPath();
        switch (route) {
            case "/start-trace" -> startTrace(host);
            case "/stop-trace" -> invoke("stopTrace", host);
            default -> invoke(route.substring(1), host);
        }
        exchange.reply(HttpServletResponse.SC_OK, "Done");
    }

    private synchronized void startTrace(String host) throws IOException, RouteException {
        Path file = Path.of(System.getProperty("java.io.tmpdir"), "diameter-trace-" + UUID.randomUUID() + ".pcap");
        invoke("startTrace", host, file.toString(), TRACE_MEBIBYTES);
        Path earlier = traces.remove(host);
        traces.put(host, file);
        if (earlier != null) {
            Files.deleteIfExists(earlier);
        } else if (traces.size() > MAX_TRACES) {
            // The adapter runs no more than this many, so one of the others has ended.
            Set<String> running = running();
            discard(traces.keySet().stream()
                    .filter(other -> !running.contains(other))
                    .findFirst()
                    .orElse(host));
        }
    }

    private synchronized void listTraces(Exchange exchange) throws IOException, RouteException {
        Set<String> running = running();
        JsonObjectBuilder json = Json.createObjectBuilder();
        traces.keySet().forEach(host -> json.add(host, running.contains(host) ? "RUNNING" : "ENDED"));
        exchange.reply(json.build());
    }

    private void download(Exchange exchange) throws IOException, RouteException {
        Path file = fileOf(hostOf(exchange));
        exchange.response().setContentType("application/vnd.tcpdump.pcap");
        exchange.response().setHeader("Content-Disposition", "attachment; filename=trace.pcap");
        Files.copy(file, exchange.response().getOutputStream());
    }

    private synchronized Path fileOf(String host) throws RouteException {
        return Optional.ofNullable(traces.get(host))
                .filter(Files::exists)
                .orElseThrow(
                        () -> new RouteException(HttpServletResponse.SC_NOT_FOUND, "There is no trace of " + host));
    }

    /** A trace names users, so none is left behind. */
    @Override
    public synchronized void destroy() {
        List.copyOf(traces.keySet()).forEach(this::discard);
    }

    private void discard(String host) {
        try {
            Files.deleteIfExists(Objects.requireNonNull(traces.remove(host)));
            if (running().contains(host)) {
                invoke("stopTrace", host);
            }
        } catch (IOException | RouteException | EJBException e) {
            log("A trace could not be stopped and deleted: " + e.getMessage());
        }
    }

    private Set<String> running() throws RouteException {
        try {
            TabularData files =
                    (TabularData) ManagementFactory.getPlatformMBeanServer().getAttribute(nodeName(), "Traces");
            return files.values().stream()
                    .map(row -> String.valueOf(((CompositeData) row).get("key")))
                    .collect(Collectors.toSet());
        } catch (JMException e) {
            throw Exchange.unavailable("The adapter is not available");
        }
    }

    private void invoke(String operation, Object... arguments) throws RouteException {
        String[] types = Stream.of(arguments)
                .map(argument -> argument instanceof Integer ? "int" : String.class.getName())
                .toArray(String[]::new);
        try {
            ManagementFactory.getPlatformMBeanServer().invoke(nodeName(), operation, arguments, types);
        } catch (RuntimeMBeanException | MBeanException e) {
            throw new RouteException(
                    HttpServletResponse.SC_CONFLICT,
                    String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage()));
        } catch (JMException e) {
            throw Exchange.unavailable("The adapter is not available");
        }
    }

    private ObjectName nodeName() throws RouteException, MalformedObjectNameException {
        NodeStatus node = desk.status().orElseThrow(() -> Exchange.unavailable("The adapter is not available"));
        return new ObjectName("org.diameterjca:type=Node,name=" + node.originHost());
    }
}
