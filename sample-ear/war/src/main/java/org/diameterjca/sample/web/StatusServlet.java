package org.diameterjca.sample.web;

import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.diameterjca.sample.ejb.SessionDesk;
import org.jspecify.annotations.Nullable;

/** The routes /status and /traffic. */
@WebServlet({"/status", "/traffic"})
public class StatusServlet extends HttpServlet {
    private static final long serialVersionUID = 1;
    private static final System.Logger LOG = System.getLogger("org.diameterjca.sample");

    /** A status may cost the session store a query, so sampling rests once no console has asked for this long. */
    private static final Duration LONGEST_UNWATCHED = Duration.ofHours(1);

    private final transient TrafficHistory traffic = new TrafficHistory();

    @EJB
    private transient SessionDesk desk;

    @Resource
    private transient ManagedThreadFactory threads;

    private transient @Nullable ScheduledExecutorService sampler;
    private transient volatile Instant watchedUntil = Instant.MIN;

    @Override
    public void init() {
        sampler = Executors.newSingleThreadScheduledExecutor(threads);
        sampler.scheduleWithFixedDelay(this::sample, 0, 1, TimeUnit.SECONDS);
    }

    @Override
    public void destroy() {
        if (sampler != null) {
            sampler.shutdown();
        }
    }

    /** An exception would end the schedule. */
    private void sample() {
        try {
            if (Instant.now().isBefore(watchedUntil)) {
                desk.status().ifPresent(status -> traffic.add(Instant.now(), status));
            }
        } catch (RuntimeException e) {
            LOG.log(System.Logger.Level.DEBUG, "The traffic can't be sampled", e);
        }
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        watchedUntil = Instant.now().plus(LONGEST_UNWATCHED);
        new Exchange(request, response)
                .serve("GET", request.getServletPath().equals("/status") ? this::showStatus : this::showTraffic);
    }

    private void showStatus(Exchange exchange) throws IOException, RouteException {
        exchange.reply(
                StatusJson.of(desk.status().orElseThrow(() -> Exchange.unavailable("The adapter is not available"))));
    }

    private void showTraffic(Exchange exchange) throws IOException {

        exchange.reply(traffic.intervals());
    }
}
