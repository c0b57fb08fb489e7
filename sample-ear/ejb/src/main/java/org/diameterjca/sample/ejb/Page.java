package org.diameterjca.sample.ejb;

import java.util.List;
import java.util.Optional;

/** A part of a list, and the cursor of the next part if there may be one. */
public record Page<T>(List<T> items, Optional<String> next) {}
