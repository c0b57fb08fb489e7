package org.diameterjca.servers.beans;

import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Arrays;
import org.diameterjca.api.monitoring.Monitoring;

/** Tells whether the adapter has a tracer for this application, and which beans diameter-microprofile has found. */
@WebServlet("/tracer")
@SuppressWarnings("serial")
public class TracerServlet extends HttpServlet {
    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String[] beans = (String[]) getServletContext().getAttribute("org.diameterjca.microprofile.BeanScanner");
        response.getWriter()
                .print((Monitoring.tracerOf(getClass().getClassLoader()) == null ? "untraced " : "traced ")
                        + Arrays.toString(beans));
    }
}
