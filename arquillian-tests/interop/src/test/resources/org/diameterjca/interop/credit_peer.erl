%% A credit-control client and server on OTP's diameter, driven by CreditControlIT.java. It reads orders as terms:
%%
%%   {ccr, Session, Subscriber, Type, Number, Used}.   writes "cca RESULT TYPE NUMBER GRANTED ERRORS"
%%   {rar, Session}.                                   writes "raa RESULT"
%%
%% For each CCR that it gets, it writes "ccr TYPE NUMBER USED ERRORS". It grants rating group 1 100 octets, which
%% are the final ones from request 2 on. For each RAR it writes "rar ERRORS".
-module(credit_peer).
-export([main/1]).
-export([peer_up/3, peer_down/3, pick_peer/4, prepare_request/3, prepare_retransmit/3,
         handle_answer/4, handle_error/4, handle_request/3]).

-include_lib("diameter/include/diameter.hrl").

-define(ORIGIN, #{'Origin-Host' => "otp.example.net", 'Origin-Realm' => "example.net"}).
-define(TO_NODE, ?ORIGIN#{'Destination-Realm' => "example.com", 'Auth-Application-Id' => 4}).

main([Port]) ->
    ok = diameter:start(),
    ok = diameter:start_service(?MODULE, maps:to_list(?ORIGIN) ++ [
        {'Vendor-Id', 0}, {'Product-Name', "OTP diameter"}, {'Auth-Application-Id', [4]}, {decode_format, map},
        {application, [{alias, credit}, {dictionary, credit_dictionary}, {module, ?MODULE},
                       {answer_errors, callback}, {request_errors, callback}]}]),
    true = diameter:subscribe(?MODULE),
    {ok, _} = diameter:add_transport(?MODULE, {connect, [
        {transport_module, diameter_tcp},
        {transport_config, [{raddr, {127, 0, 0, 1}}, {rport, list_to_integer(Port)}]}]}),
    receive #diameter_event{info = Info} when element(1, Info) == up -> io:format("ready~n") end,
    obey(io:read('')).

obey({ok, {ccr, Session, Subscriber, Type, Number, Used}}) ->
    call(['CCR' | ?TO_NODE#{
        'Session-Id' => Session, 'Service-Context-Id' => "test@example.net",
        'CC-Request-Type' => Type, 'CC-Request-Number' => Number,
        'Subscription-Id' => [#{'Subscription-Id-Type' => 0, 'Subscription-Id-Data' => Subscriber}],
        'Requested-Service-Unit' => [#{} || Type /= 3],
        'Used-Service-Unit' => [#{'CC-Total-Octets' => [Used]} || Used > 0]}]);
obey({ok, {rar, Session}}) ->
    call(['RAR' | ?TO_NODE#{
        'Session-Id' => Session, 'Destination-Host' => "aaa.example.com", 'Re-Auth-Request-Type' => 0,
        'Rating-Group' => [1]}]);
obey(_) ->
    halt().

call(Request) ->
    io:format("~s~n", [diameter:call(?MODULE, credit, Request, [{timeout, 30000}])]),
    obey(io:read('')).

octets(Name, Parent) -> lists:sum([N || #{'CC-Total-Octets' := [N]} <- maps:get(Name, Parent, [])]).

%% The callbacks of diameter_app

peer_up(_Service, _Peer, State) -> State.

peer_down(_Service, _Peer, State) -> State.

pick_peer([Peer | _], _Remote, _Service, _State) -> {ok, Peer}.

prepare_request(Packet, _Service, _Peer) -> {send, Packet}.

prepare_retransmit(Packet, _Service, _Peer) -> {send, Packet}.

handle_answer(#diameter_packet{msg = ['CCA' | Answer], errors = Errors}, _Request, _Service, _Peer) ->
    #{'Result-Code' := Result, 'CC-Request-Type' := Type, 'CC-Request-Number' := Number} = Answer,
    io_lib:format("cca ~p ~p ~p ~p ~0p", [Result, Type, Number, octets('Granted-Service-Unit', Answer), Errors]);
handle_answer(#diameter_packet{msg = ['RAA' | #{'Result-Code' := Result}], errors = []}, _Request, _Service, _Peer) ->
    io_lib:format("raa ~p", [Result]).

handle_error(Reason, _Request, _Service, _Peer) -> io_lib:format("error ~0p", [Reason]).

handle_request(#diameter_packet{msg = ['RAR' | #{'Session-Id' := Session}], errors = Errors}, _Service, _Peer) ->
    io:format("rar ~0p~n", [Errors]),
    {reply, ['RAA' | ?ORIGIN#{'Session-Id' => Session, 'Result-Code' => 2002}]};
handle_request(#diameter_packet{msg = ['CCR' | Request], errors = Errors}, _Service, _Peer) ->
    #{'CC-Request-Type' := Type, 'CC-Request-Number' := Number, 'Multiple-Services-Credit-Control' := [Service]} = Request,
    io:format("ccr ~p ~p ~p ~0p~n", [Type, Number, octets('Used-Service-Unit', Service), Errors]),
    Grant = #{'Rating-Group' => [1], 'Granted-Service-Unit' => [#{'CC-Total-Octets' => [100]}],
              'Final-Unit-Indication' => [#{'Final-Unit-Action' => 0} || Number >= 2]},
    Echoed = maps:with(['Session-Id', 'Auth-Application-Id', 'CC-Request-Type', 'CC-Request-Number'], Request),
    {reply, ['CCA' | maps:merge(?ORIGIN, Echoed#{
        'Result-Code' => 2001,
        'Multiple-Services-Credit-Control' => [Grant || maps:is_key('Requested-Service-Unit', Service)]})]}.
