package org.diameterjca.sample.users;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.nasreq.AaRequest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Reloading, on a clock that the test moves. */
class UsersTest {
    private static final long HEAP = 1 << 20;

    private final AtomicLong now = new AtomicLong();

    @TempDir
    Path folder;

    private Users users;

    @BeforeEach
    void open() throws Exception {
        write("more", "carol Cleartext-Password := \"c\"");
        users = new Users(
                write("users", "bob Cleartext-Password := \"one\"\n$INCLUDE more"),
                Dictionary.standard(),
                now::get,
                HEAP);
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private void pass(Duration time) {
        users.check();
        now.addAndGet(time.toNanos());
        users.check();
    }

    private Optional<String> passwordOf(String user) {
        return users.profile(user, AaRequest.builder().build()).password();
    }

    @Test
    void aFileThatIsBeingWrittenIsReadOnlyWhenItIsQuiet() throws IOException {
        for (String part :
                List.of("", "al Auth-Type := Reject\n", "al Auth-Type := Reject\nbob Cleartext-Password := two")) {
            write("users", part);
            pass(Users.QUIET_TIME.minusMillis(1));
            assertThat(passwordOf("bob")).contains("one");
        }
        pass(Duration.ofMillis(1));
        assertThat(passwordOf("bob")).contains("two");
    }

    @Test
    void aChangeOfAnIncludedFileIsRead() throws IOException {
        write("more", "carol Cleartext-Password := \"changed\"");
        pass(Users.QUIET_TIME);
        assertThat(passwordOf("carol")).contains("changed");
    }

    static Stream<String> badFiles() {
        return Stream.of(
                "bob :=",
                "$INCLUDE missing",
                "$INCLUDE users",
                "x".repeat(100_000),
                IntStream.range(0, 5000)
                        .mapToObj(i -> "u" + i + " Cleartext-Password := p\n")
                        .collect(Collectors.joining()));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("badFiles")
    void aBadFileOrOneThatDoesNotFitLeavesTheLastGoodOne(String text) throws IOException {
        write("users", text);
        pass(Users.QUIET_TIME);
        assertThat(passwordOf("bob")).contains("one");

        write("users", "bob Cleartext-Password := \"mended\"");
        pass(Users.QUIET_TIME);
        assertThat(passwordOf("bob")).contains("mended");
    }
}
