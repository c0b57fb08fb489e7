package org.diameterjca.core.peer;

import java.util.List;

/**
 * The peer state machine of RFC 6733 section 5.6, with the election. {@link Connection} has the rows that leave an open
 * peer open. Process-CER and Process-CEA come before the event: a refused CER never gets here, and a refusing CEA
 * counts as I-Peer-Disc.
 */
final class PeerStateMachine {
    enum State {
        CLOSED,
        WAIT_CONN_ACK,
        WAIT_I_CEA,
        WAIT_CONN_ACK_ELECT,
        WAIT_RETURNS,
        R_OPEN,
        I_OPEN,
        CLOSING;

        boolean isOpen() {
            return this == R_OPEN || this == I_OPEN;
        }

        boolean isOpening() {
            return !isOpen() && this != CLOSED && this != CLOSING;
        }
    }

    enum Event {
        START,
        STOP,
        TIMEOUT,
        R_CONN_CER,
        I_RCV_CONN_ACK,
        I_RCV_CONN_NACK,
        I_RCV_CEA,
        I_RCV_NON_CEA,
        I_PEER_DISC,
        R_PEER_DISC,
        WIN_ELECTION,
        RCV_DPR,
        RCV_DPA
    }

    enum Action {
        I_SND_CONN_REQ,
        I_SND_CER,
        I_DISC,
        R_ACCEPT,
        R_REJECT,
        R_SND_CEA,
        R_DISC,
        ELECT,
        SND_DPR,
        SND_DPA,
        ERROR
    }

    record Row(State next, List<Action> actions) {}

    private PeerStateMachine() {}

    /** An event with no row changes nothing. */
    static Row row(State state, Event event) {
        if (state.isOpening() && (event == Event.TIMEOUT || event == Event.STOP)) {
            return to(State.CLOSED, Action.ERROR); // the RFC has no Stop here, but a node must be able to
        }
        return switch (state) {
            case CLOSED -> closed(event);
            case WAIT_CONN_ACK -> waitConnAck(event);
            case WAIT_I_CEA -> waitForCea(event);
            case WAIT_CONN_ACK_ELECT -> waitConnAckElect(event);
            case WAIT_RETURNS -> waitReturns(event);
            case R_OPEN, I_OPEN -> open(state, event);
            case CLOSING -> closing(event);
        };
    }

    private static Row closed(Event event) {
        return switch (event) {
            case START -> to(State.WAIT_CONN_ACK, Action.I_SND_CONN_REQ);
            case R_CONN_CER -> to(State.R_OPEN, Action.R_ACCEPT, Action.R_SND_CEA);
            default -> to(State.CLOSED);
        };
    }

    private static Row waitConnAck(Event event) {
        return switch (event) {
            case I_RCV_CONN_ACK -> to(State.WAIT_I_CEA, Action.I_SND_CER);
            case I_RCV_CONN_NACK -> to(State.CLOSED, Action.I_DISC);
            case R_CONN_CER -> to(State.WAIT_CONN_ACK_ELECT, Action.R_ACCEPT);
            default -> to(State.WAIT_CONN_ACK);
        };
    }

    private static Row waitForCea(Event event) {
        return switch (event) {
            case I_RCV_CEA -> to(State.I_OPEN);
            case R_CONN_CER -> to(State.WAIT_RETURNS, Action.R_ACCEPT, Action.ELECT);
            case I_PEER_DISC -> to(State.CLOSED, Action.I_DISC);
            case I_RCV_NON_CEA -> to(State.CLOSED, Action.ERROR);
            default -> to(State.WAIT_I_CEA);
        };
    }

    private static Row waitConnAckElect(Event event) {
        return switch (event) {
            case I_RCV_CONN_ACK -> to(State.WAIT_RETURNS, Action.I_SND_CER, Action.ELECT);
            case I_RCV_CONN_NACK -> to(State.R_OPEN, Action.R_SND_CEA);
            case R_PEER_DISC -> to(State.WAIT_CONN_ACK, Action.R_DISC);
            case R_CONN_CER -> to(State.WAIT_CONN_ACK_ELECT, Action.R_REJECT);
            default -> to(State.WAIT_CONN_ACK_ELECT);
        };
    }

    private static Row waitReturns(Event event) {
        return switch (event) {
            // The RFC has no row for a non-CEA here. It ends that connection, as in Wait-I-CEA.
            case WIN_ELECTION, I_PEER_DISC, I_RCV_NON_CEA -> to(State.R_OPEN, Action.I_DISC, Action.R_SND_CEA);
            case I_RCV_CEA -> to(State.I_OPEN, Action.R_DISC);
            case R_PEER_DISC -> to(State.WAIT_I_CEA, Action.R_DISC);
            case R_CONN_CER -> to(State.WAIT_RETURNS, Action.R_REJECT);
            default -> to(State.WAIT_RETURNS);
        };
    }

    private static Row open(State state, Event event) {
        return switch (event) {
            case R_CONN_CER -> to(state, Action.R_REJECT);
            case STOP -> to(State.CLOSING, Action.SND_DPR);
            case RCV_DPR -> to(State.CLOSING, Action.SND_DPA);
            case I_PEER_DISC -> to(State.CLOSED, Action.I_DISC);
            case R_PEER_DISC -> to(State.CLOSED, Action.R_DISC);
            case TIMEOUT -> to(State.CLOSED, Action.ERROR); // RFC 3539's CloseConnection
            default -> to(state);
        };
    }

    private static Row closing(Event event) {
        return switch (event) {
            case RCV_DPA, I_PEER_DISC, R_PEER_DISC -> to(State.CLOSED, Action.I_DISC, Action.R_DISC);
            case TIMEOUT -> to(State.CLOSED, Action.ERROR);
            // Not in the RFC: both sides sent a DPR at once, and each would wait out its timer.
            case RCV_DPR -> to(State.CLOSING, Action.SND_DPA);
            default -> to(State.CLOSING);
        };
    }

    private static Row to(State next, Action... actions) {
        return new Row(next, List.of(actions));
    }
}
