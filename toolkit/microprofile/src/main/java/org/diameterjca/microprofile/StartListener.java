package org.diameterjca.microprofile;

import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;

/**
 * Tells the library's beans that the web module has started. CDI's own event would do, but Payara fires none for a WAR
 * whose only classes are message-driven beans.
 */
@WebListener
public class StartListener implements ServletContextListener {
    /** The event. */
    record Started(ServletContext application) {}

    @Inject
    private BeanManager beans;

    @Override
    public void contextInitialized(ServletContextEvent event) {
        beans.getEvent().fire(new Started(event.getServletContext()));
    }
}
