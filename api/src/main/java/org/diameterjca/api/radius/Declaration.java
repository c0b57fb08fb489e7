package org.diameterjca.api.radius;

import org.diameterjca.api.radius.RadiusAttribute.Encryption;

/**
 * One ATTRIBUTE line of a dictionary. Its named values may be declared later, even in another file.
 *
 * @param container whether it holds other attributes, as a TLV or an extended attribute does
 */
record Declaration(
        String name,
        Position position,
        RadiusType type,
        boolean container,
        boolean hasTag,
        Encryption encryption,
        boolean secret) {}
