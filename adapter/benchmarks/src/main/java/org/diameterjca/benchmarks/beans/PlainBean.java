package org.diameterjca.benchmarks.beans;

import jakarta.ejb.ActivationConfigProperty;
import jakarta.ejb.MessageDriven;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.Session;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.auth.otp.OtpLedger;
import org.diameterjca.sample.users.Logins;
import org.diameterjca.sample.users.Users;
import org.diameterjca.sample.users.UsersFileException;

/** The sample's login policy behind a handler that takes one request at a time. */
@MessageDriven(activationConfig = @ActivationConfigProperty(propertyName = "realm", propertyValue = "example.com"))
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class PlainBean implements DiameterListener {
    private final Logins logins;

    public PlainBean() throws UsersFileException {
        logins = new Logins(Users.open(null), OtpLedger.NONE);
    }

    @OnRequest
    public AaAnswer login(AaRequest request, Session session) {
        return logins.answer(request, session);
    }
}
