package org.gcref.models.external.protocol;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gcref.models.program.BadInput;

/** Reads the forms of reply. Each throws {@link BadInput} if the protocol does not allow the line. */
public final class Replies {
    /** The reply to an allocation that has failed. */
    public static final String NO_ROOM = "out-of-memory";

    private static final Pattern OBJECT_1 = Pattern.compile("object ([0-9]{1,20}) ([0-9]{1,18}) ([0-9]{1,18})");
    private static final Pattern OBJECT_2 =
            Pattern.compile("object (-?[0-9]{1,18}) ([0-9]{1,18}) ([0-9]{1,18})(?: ([0-9]{1,20}))?");

    private Replies() {}

    public static Held held(int version, Request request, String reply) {
        Matcher object = (version == 1 ? OBJECT_1 : OBJECT_2).matcher(reply);
        if (object.matches()) {
            String address = object.group(version == 1 ? 1 : 4);
            return new Held.Found(
                    version == 1 ? 0 : Long.parseLong(String.valueOf(object.group(1))),
                    Long.parseLong(String.valueOf(object.group(2))),
                    Long.parseLong(String.valueOf(object.group(3))),
                    address == null ? "" : address);
        }
        require(
                reply.equals("null") || reply.equals("freed") || (version > 1 && reply.equals("reference")),
                request,
                reply,
                version == 1
                        ? "'object ADDRESS POINTERS DATA' in decimal, 'null' or 'freed'"
                        : "'object ID POINTERS DATA' in decimal and perhaps an address, 'reference', 'null' or 'freed'");
        return Held.Word.valueOf(reply.toUpperCase(Locale.ROOT));
    }

    public static long number(Request request, String reply) {
        try {
            return Long.parseLong(reply);
        } catch (NumberFormatException e) {
            throw malformed(request, reply, "a signed 64-bit number in decimal");
        }
    }

    public static boolean truth(Request request, String reply) {
        require(reply.equals("0") || reply.equals("1"), request, reply, "0 or 1");
        return reply.equals("1");
    }

    public static void ok(Request request, String reply) {
        require(reply.equals("ok"), request, reply, "'ok'");
    }

    public static void require(boolean wellFormed, Request request, String reply, String form) {
        if (!wellFormed) {
            throw malformed(request, reply, form);
        }
    }

    private static BadInput malformed(Request request, String reply, String form) {
        return AdapterProcess.malformed(reply, "the reply to '" + request + "' must be " + form);
    }
}
