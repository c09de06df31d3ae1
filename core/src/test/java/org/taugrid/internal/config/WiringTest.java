package org.taugrid.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.AbstractModule;
import com.google.inject.CreationException;
import com.google.inject.Inject;
import com.google.inject.Module;
import com.google.inject.Provides;
import com.google.inject.Singleton;
import com.google.inject.util.Modules;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.taugrid.spi.Plugin;

class WiringTest {
    private final Wiring wiring = new Wiring();

    static final class Client implements Plugin {
        @Inject(optional = true)
        Integer number;

        @Inject(optional = true)
        Double fraction;

        @Inject(optional = true)
        CharSequence service;

        @Override
        public String name() {
            return "client";
        }

        @Override
        public String help() {
            return "";
        }
    }

    static final class Services extends AbstractModule {
        private final int number;

        Services(int number) {
            this.number = number;
        }

        @Provides
        @Singleton
        CharSequence service() {
            return new StringBuilder().append(number);
        }
    }

    private Client client(Module... modules) {
        wiring.install(List.of(modules));
        Client client = new Client();
        wiring.inject(client);
        return client;
    }

    private static <T> Module binding(Class<T> type, T value) {
        return binder -> binder.bind(type).toInstance(value);
    }

    @Test
    void modulesOfOneClassBothCount() {
        assertThat(client(Modules.combine(binding(Integer.class, 7))).number).isEqualTo(7);
        assertThat(client(Modules.combine(binding(Double.class, 7.5))).fraction).isEqualTo(7.5);
    }

    @Test
    void aModuleThatComesTwiceSharesItsSingletonsHoweverItIsWrapped() {
        Client first = client(new Services(1));
        Client second = client(Modules.combine(new Services(1), binding(Double.class, 0.5)));
        assertThat(second.service).isSameAs(first.service).hasToString("1");
        assertThat(second.fraction).isEqualTo(0.5);
    }

    @Test
    void anotherValueForOneKeyIsNotDroppedInSilence() {
        client(binding(Integer.class, 1), new Services(1));
        assertThatThrownBy(() -> client(binding(Integer.class, 2))).isInstanceOf(CreationException.class);
        assertThatThrownBy(() -> client(new Services(2))).isInstanceOf(CreationException.class);
    }
}
