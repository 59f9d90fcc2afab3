//! The rules of physics, which no schema checks. A breach leaves a message conforming.

#![allow(
    unreachable_pub,
    reason = "the macro declares public rules, and these are listed by `rules`"
)]

ccsds_messages::syntax::declare_rules! {
    RELATIVE_STATE = "relative-state", Warning, "CDM 3.3",
    "The relative position, velocity and speed of a CDM are those of object 2 less those of object \
     1, on the radial, transverse and normal axes of object 1's inertial orbit. They are held to \
     their rounding, that of the states and of TCA, and a thousandth of their size.",
    "compute them from the two states as printed, adding the Earth's rotation to ITRF velocities";

    TCA_NOT_CLOSEST = "tca-not-closest", Warning, "CDM 3.3",
    "At TCA the relative position is perpendicular to the relative velocity. It may be off by the \
     motion in a millisecond and by rounding. An approach at an end of its screening period is \
     exempt.",
    "refine TCA, and give both states at that instant";

    TIME_ORDER = "time-order", Warning, "CDM 3.3",
    "TCA lies within the screening period, the volume is entered before it is left, and the \
     interval of the last observation starts before it ends.",
    "check the dates, and that all are in UTC";

    SAME_OBJECT = "same-object", Warning, "",
    "The two objects of a CDM have different designators, or else an object was screened against \
     itself.",
    "give each object its own OBJECT_DESIGNATOR, or withdraw the message";

    PROBABILITY_MISMATCH = "probability-mismatch", Warning, "CDM 3.3",
    "COLLISION_PROBABILITY follows from the message's own states, covariances and hard-body \
     radius, by the method that it names or by the plain 2D one, to 5 % (more in the far tail). \
     Where no radius is stated, one between 0.1 m and 200 m must give it. Nothing is asked where \
     both values are under 1e-10.",
    "compute it from the printed values, and state the radius as COMMENT HBR = 10 [m]";

    PROBABILITY_OVER_SQUARE = "probability-over-square", Warning, "",
    "The 18th Space Defense Squadron names FOSTER-1992 but integrates over the square around the \
     hard-body disc, which gives up to 4/pi times more. The value is sound, but cannot be compared \
     with another provider's as it stands.",
    "recompute with `nearpass assess` before comparing providers, or allow this rule";

    COVARIANCE_NOT_POSITIVE = "covariance-not-positive", Warning, "",
    "A covariance is positive semidefinite: no direction has a negative variance. The test is made \
     on the matrix of correlations, and allows for the digits printed. A row with a zero on the \
     diagonal is disregarded.",
    "check the order of the terms (the lower triangle by rows), and print 16 digits";

    CORRELATION_RANGE = "correlation-range", Warning, "",
    "No term of a covariance exceeds the product of its two sigmas: every correlation lies between \
     -1 and 1.",
    "check this term's place in the lower triangle, and its unit";

    COVARIANCE_PLACEHOLDER = "covariance-placeholder", Warning, "",
    "Position variances of zero, or sigmas of ten Earth radii, say that the uncertainty is not \
     known. No probability of collision follows from them.",
    "give the covariance of the orbit determination, if there is one";

    WRONG_UNITS = "wrong-units", Warning, "",
    "States and manoeuvres are in kilometres, and the relative state and covariances of a CDM in \
     metres. A value that is absurd as it stands, and ordinary a thousand times larger or smaller, \
     is in the other unit.",
    "convert the values, not only their label";

    INSIDE_EARTH = "inside-earth", Warning, "",
    "Neither a position nor the perigee of its orbit lies inside the Earth. Only a launch or a \
     re-entry has such a perigee.",
    "check the units, the centre, and whether the velocity is inertial or Earth-fixed";

    ESCAPE_ORBIT = "escape-orbit", Warning, "",
    "An object within 100,000 km of the Earth moves at less than the escape speed, unless it is \
     leaving or flying by.",
    "check the units, the centre, and whether the velocity is inertial or Earth-fixed";

    VELOCITY_MISMATCH = "velocity-mismatch", Warning, "",
    "From one row of an ephemeris to the next, the position changes by the integral of the \
     velocity, to one part in 10,000 beyond rounding and the error of the integration. A wrong \
     row or epoch breaks this, and so does a manoeuvre inside a segment.",
    "mend the row, or start a new segment at a manoeuvre";

    ACCELERATION_MISMATCH = "acceleration-mismatch", Warning, "",
    "Where an ephemeris gives accelerations other than zeros, the velocity changes by their \
     integral, to 1 %.",
    "give the whole acceleration in km/s**2, in the frame of the states, or leave it out";

    FRAME_MISMATCH = "frame-mismatch", Warning, "",
    "Taken in its stated frame, an ephemeris follows the Earth's gravity to 1 %, which tells \
     Earth-fixed axes from inertial ones. A precise low orbit also shows where the pole is, which \
     tells axes of date (TEME, TOD, MOD) from those of J2000.",
    "set REF_FRAME to the frame that the numbers are in";

    COARSE_STEP = "coarse-step", Warning, "ODM 5.2.4.7",
    "The rows of an ephemeris are close enough for its interpolation to hold 10 m. Where it names \
     no method, Hermite's of degree 7 is assumed.",
    "shorten the step (60 s suits a low orbit), or name a method of higher degree";

    KEPLERIAN_MISMATCH = "keplerian-mismatch", Warning, "ODM 3.2.4",
    "The Keplerian elements of an OPM are the osculating elements of its state vector, to their \
     rounding and one part in 100,000. About the Earth, GM is the Earth's.",
    "compute the elements from the state vector, or leave them out";

    CANNOT_SCREEN = "cannot-screen", Warning, "",
    "The standards allow any centre, frame, time system and element theory by agreement. nearpass \
     screens and assesses only what it can place about the Earth, and checks less of the physics of \
     the rest.",
    "allow this rule if the message is not meant for conjunction screening";
}
