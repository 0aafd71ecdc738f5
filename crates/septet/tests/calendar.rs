//! Seconds since 1970 as dates. The expected ones are GNU date's.

use septet::DateTime;

#[test]
fn seconds_become_the_dates_of_the_calendar() {
    let cases = [
        (0, "1970-01-01T00:00:00+00:00"),
        (31535999, "1970-12-31T23:59:59+00:00"),
        (31536000, "1971-01-01T00:00:00+00:00"),
        (951782400, "2000-02-29T00:00:00+00:00"),
        (1735689599, "2024-12-31T23:59:59+00:00"),
        (1735689600, "2025-01-01T00:00:00+00:00"),
        (4107542400, "2100-03-01T00:00:00+00:00"),
        (4294967295, "2106-02-07T06:28:15+00:00"),
    ];
    for (seconds, date) in cases {
        assert_eq!(DateTime::from_unix(seconds, 0).to_string(), date);
    }
}
