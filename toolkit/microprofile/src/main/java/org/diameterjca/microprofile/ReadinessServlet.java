package org.diameterjca.microprofile;

import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/**
 * The route /diameter/ready of the application: 200 while it is ready, and else 503. Before the application is
 * deployed, or if that fails, a server may give /health/ready as UP with no checks; this route is then not found.
 */
@WebServlet("/diameter/ready")
@SuppressWarnings("serial") // servlets are never serialized
public class ReadinessServlet extends HttpServlet {
    @Inject
    private ApplicationNode node;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        boolean ready = node.view().isReady();
        response.setStatus(ready ? HttpServletResponse.SC_OK : HttpServletResponse.SC_SERVICE_UNAVAILABLE);
        response.setContentType("text/plain");
        response.getWriter().println(ready ? "UP" : "DOWN");
    }
}
