"""The TMP117's model against its datasheet, SNOSD82B."""

import pytest

RESULT, CONFIG, OFFSET, DEVICE_ID = "00", "01", "07", "0F"


@pytest.fixture
def sensor(wire_up):
    return wire_up("pico_ads1220")


def read(sensor, register):
    return sensor.i2c(1, 0x48, register, 2)


def write(sensor, register, word):
    sensor.i2c(1, 0x48, register + word)


def test_the_registers_at_reset(sensor):
    words = [read(sensor, register) for register in (RESULT, CONFIG, "02", "03", OFFSET, DEVICE_ID)]
    assert words == ["8000", "0220", "6000", "8000", "0000", "0117"]


def test_it_answers_at_its_own_address_on_its_own_bus_while_plugged_in(sensor):
    assert sensor.i2c(1, 0x49, DEVICE_ID) is None
    assert sensor.i2c(0, 0x48, DEVICE_ID) is None
    sensor.bench.faults.add("junction_sensor_unplugged")
    assert read(sensor, DEVICE_ID) is None


@pytest.mark.parametrize(("t_c", "word"), [(25, "0C80"), (-25, "F380"), (-0.0078, "FFFF")])
def test_it_reads_minus_256_until_eight_conversions_are_averaged(sensor, t_c, word):
    sensor.bench.ambient_c = t_c
    sensor.wait(124)
    assert read(sensor, RESULT) == "8000"
    sensor.wait(2)
    assert read(sensor, RESULT) == word


@pytest.mark.parametrize(("register", "word"), [(RESULT, "0C80"), (CONFIG, "2220")])
def test_reading_either_register_clears_data_ready_for_a_second(sensor, register, word):
    sensor.wait(126)
    assert read(sensor, register) == word
    sensor.wait(990)
    assert read(sensor, CONFIG) == "0220"
    sensor.wait(10)
    assert read(sensor, CONFIG) == "2220"


def test_a_one_shot_ends_in_shutdown(sensor):
    write(sensor, CONFIG, "0C20")
    sensor.wait(126)
    assert read(sensor, CONFIG) == "2420"
    sensor.bench.ambient_c = 50
    sensor.wait(5000)
    assert read(sensor, RESULT) == "0C80"


def test_the_offset_is_added_until_a_soft_reset(sensor):
    write(sensor, OFFSET, "FF80")
    sensor.wait(126)
    assert read(sensor, RESULT) == "0C00"
    write(sensor, CONFIG, "0002")
    sensor.wait(126)
    assert read(sensor, RESULT) == "0C80"
