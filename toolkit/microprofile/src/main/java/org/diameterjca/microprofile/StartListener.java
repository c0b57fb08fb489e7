package org.diameterjca.microprofile;

import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;

/**
 * Internal: notifies this library's CDI beans that the web module has started. CDI's own event is not enough, because
 * Payara does not fire it for a WAR whose only classes are message-driven beans.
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
