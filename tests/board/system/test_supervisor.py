"""Wi-Fi, uptime and the crash record over long spans, on a clock that costs no time."""

from pathlib import Path

from tests.board.system.fake_esp32 import run

FORMATS = Path(__file__).parents[2] / "formats"
RUNNING = """
        from ws28xx_board.system import joining, log, supervisor, wifi

        class board:
            earlier_wifi, notices = None, []
            wifi = {"ssid": "Home", "password": "secret-word"}

        time.now_ms = 2**30 - 5000
        task = supervisor.run(board)

        def pass_time(seconds):
            for _ in range(seconds):
                next(task)  # A restart would raise here.
"""


def test_it_joins_under_its_hostname_with_power_saving_off():
    assert run(f"""{RUNNING}
        joining.switch_on(board), wifi.check(board)
        pass_time(100)
        result([network.calls, log.recent()])
    """) == [
        ["ws28xx-a1b2c3", ["pm", 0], ["Home", "secret-word"]],
        [[3, "Wi-Fi joined: 192.0.2.7"]],
    ]


def test_ten_minutes_without_wifi_cost_no_restart_and_few_log_lines():
    attempts, lines, feeds = run(f"""{RUNNING}
        joining.switch_on(board), wifi.check(board)
        pass_time(5)
        for network.trouble in (1001, 201, 1001, 201) * 5:
            pass_time(30)
        network.trouble, network.trying = 0, False  # The port has given up its own retries.
        pass_time(32)
        result([len(network.calls) - 2, [text for _, text in log.recent()], machine.feeds])
    """)
    joined = "Wi-Fi joined: 192.0.2.7"
    assert lines[:2] + lines[3:] == [joined, "Wi-Fi lost", "Wi-Fi network not found", joined]
    assert "not joining" in lines[2]
    assert attempts >= 20
    assert feeds == 637


def test_a_refused_password_is_logged_but_not_shown():
    assert run(f"""{RUNNING}
        network.trouble = 202
        joining.switch_on(board), wifi.check(board)
        pass_time(100)
        result(log.recent())
    """) == [[2, "Wi-Fi password refused, or the access point is too weak or too busy"]]


def test_a_day_alone_is_counted_across_a_tick_wrap_and_is_a_steady_start():
    assert run(f"""{RUNNING}
        joining.switch_on(board), wifi.check(board)
        machine.rtc, began_ms = bytes([2]), time.now_ms
        pass_time(86_400)
        result([supervisor.uptime_s, time.now_ms - began_ms, list(machine.rtc)])
    """) == [86_399, 86_400_000, [0]]


def test_the_sample_crash_record_opens_and_a_repeat_is_not_written_again():
    sample = (FORMATS / "crash_1.json").read_text()
    hang = "The firmware hung, and the watchdog restarted the board"
    assert run(f"""
        from ws28xx_board.system import crash
        put("crash.json", {sample!r})
        flash.writes_left = 0
        crash.record("Restarted after a crash", {hang!r})
        kept = crash.last()
        power_cycle()
        put("crash.json", "[]")
        result([kept, crash.last()])
    """) == [f"Restarted after a crash\n{hang}", None]


def test_an_error_of_the_wifi_driver_costs_one_round():
    assert run(f"""{RUNNING}
        network.trouble, network.trying = 1001, True  # so that connect() raises
        joining.switch_on(board), wifi.check(board)
        pass_time(32)
        result(network.calls[2:])
    """) == [["Home", "secret-word"]]
