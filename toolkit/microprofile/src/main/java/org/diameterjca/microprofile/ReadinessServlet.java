package org.diameterjca.microprofile;

import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/**
 * Internal: serves /diameter/ready in the application, with status 200 while it is ready and 503 otherwise. Before the
 * application is deployed, or if deployment fails, a server may report /health/ready as UP with no checks. This path
 * returns 404 in that case.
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
