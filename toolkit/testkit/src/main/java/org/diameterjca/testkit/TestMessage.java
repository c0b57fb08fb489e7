package org.diameterjca.testkit;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.diameterjca.api.Answer;
import org.diameterjca.api.AvpContainer;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Group;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.Packet;

/**
 * A Diameter message or RADIUS packet that a {@link TestNas} or {@link ScriptedServer} has received. A RADIUS attribute
 * is read as the AVP with the same number, so {@code get(Avps.SESSION_TIMEOUT)} works for both protocols. A failed
 * assertion throws an {@link AssertionError} that shows the whole message.
 */
public final class TestMessage {
    private final AvpContainer avps;
    private final int result;
    private final Supplier<String> text;

    private TestMessage(AvpContainer avps, int result, Supplier<String> text) {
        this.avps = avps;
        this.result = result;
        this.text = text;
    }

    static TestMessage of(Message message, Dictionary dictionary) {
        return new TestMessage(
                message,
                message instanceof Answer answer ? answer.resultNumber() : 0,
                () -> dictionary.format(message));
    }

    static TestMessage of(Packet packet, Dictionary dictionary) {
        int result = switch (packet.code()) {
            case ACCESS_ACCEPT, ACCOUNTING_RESPONSE -> ResultCode.SUCCESS.code();
            case ACCESS_CHALLENGE -> ResultCode.MULTI_ROUND_AUTH.code();
            case ACCESS_REJECT -> ResultCode.AUTHENTICATION_REJECTED.code();
            default -> 0;
        };
        return new TestMessage(
                Group.of(packet.attributes().stream().map(Attribute::asAvp).toList()),
                result,
                () -> RadiusPackets.format(packet, dictionary));
    }

    /** Returns true for an answer with a 2xxx result, an Access-Accept or an Accounting-Response. */
    public boolean isSuccess() {
        return result / 1000 == 2;
    }

    /**
     * Returns the Result-Code or Experimental-Result-Code, or 0 for a request. For RADIUS, an Access-Accept or
     * Accounting-Response gives 2001, an Access-Challenge 1001, and an Access-Reject 4001.
     */
    public int resultNumber() {
        return result;
    }

    /** Returns the AVPs. For Diameter, this is the {@link Request} or {@link Answer} itself. */
    public AvpContainer avps() {
        return avps;
    }

    /** Returns the value of the first AVP of this definition, and fails the test if there is none. */
    public <T> T get(AvpDefinition<T> avp) {
        return avps.find(avp).orElseThrow(() -> failure("Expected " + avp.name()));
    }

    /** Returns the values of all AVPs of this definition, in their order. */
    public <T> List<T> getAll(AvpDefinition<T> avp) {
        return avps.getAll(avp);
    }

    /** Fails the test unless {@link #isSuccess}. */
    public TestMessage assertSuccess() {
        if (!isSuccess()) {
            throw failure("Expected a success");
        }
        return this;
    }

    /** Fails the test unless {@link #resultNumber} is the expected code. */
    public TestMessage assertResult(ResultCode expected) {
        if (result != expected.code()) {
            throw failure("Expected the result " + expected);
        }
        return this;
    }

    /** Fails the test unless at least one AVP of this definition has this value. */
    public <T> TestMessage assertHas(AvpDefinition<T> avp, T value) {
        if (getAll(avp).stream().noneMatch(each -> Objects.deepEquals(each, value))) {
            throw failure("Expected " + avp.name()
                    + (avp.isSecret() ? " with another value" : " = " + avp.format(avp.of(value))));
        }
        return this;
    }

    private AssertionError failure(String expectation) {
        return new AssertionError(expectation + ", but got:\n" + this);
    }

    /** Formats the message with one line for each AVP. Passwords and keys are masked. */
    @Override
    public String toString() {
        return text.get();
    }
}
