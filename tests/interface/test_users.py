import pytest
from django.core.management import CommandError, call_command
from django.test import Client

from lifecycle.accounts import users
from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import AuditEntry, Token, User
from lifecycle.accounts.tokens import create_token
from tests.support import NOW, Api, as_shown, signed_in

PASSWORD = "a-long-test-password"


@pytest.fixture
def admin(site):
    return signed_in("admin", site, "ada")


@pytest.fixture
def root(site, client):
    client.force_login(users.create_user(OPERATOR, "root", PASSWORD, superuser=True))
    return client


def edit(client, username, **changes):
    url = f"/users/{User.objects.get(username=username).pk}/"
    return client.post(url, as_shown(client.get(url)) | changes)


def roles(username):
    return dict(User.objects.get(username=username).memberships.values_list("site__code", "role"))


def test_a_new_user_sets_a_password_by_a_link_that_works_once(admin, site):
    page = admin.post("/users/new/", {"username": "tom", "name": "Tom Li", f"roles.{site.pk}": "technician"})
    assert "no-store" in page["Cache-Control"]
    tom, link = Client(), page.context["secret"]
    form_url = tom.get(link).url
    assert "too common" in tom.post(form_url, {"new_password1": "password", "new_password2": "password"}).text
    tom.post(form_url, {"new_password1": "green-rail-42", "new_password2": "green-rail-42"})
    assert tom.post("/sign-in/", {"username": "tom", "password": "green-rail-42"}).url == "/"
    assert roles("tom") == {"MAIN": "technician"}
    assert "no longer works" in Client().get(link).text


@pytest.mark.parametrize(
    ("entered", "words"),
    [
        ({"username": "ada"}, "already exists"),
        ({"username": "a b"}, "valid username"),
        ({"email": "x"}, "valid email"),
        ({"name": "x" * 151}, "at most 150"),
        ({"role": ""}, "Give the user a role"),
        ({"role": "gateway"}, "valid choice"),
    ],
)
def test_a_faulty_user_is_refused_with_the_cause(admin, site, entered, words):
    page = admin.post("/users/new/", {"username": "tom", f"roles.{site.pk}": entered.get("role", "viewer")} | entered)
    assert words in page.text and User.objects.count() == 1


def test_a_site_admin_changes_only_the_role_of_a_user_whom_another_site_shares(admin, site, other_site):
    shared = users.add_member(OPERATOR, "sam", {site.pk: "viewer", other_site.pk: "admin"}, email="sam@example.com")
    changes = {"email": "ada@example.com", "active": "", f"roles.{site.pk}": "planner", f"roles.{other_site.pk}": ""}
    edit(admin, "sam", superuser="on", **changes)
    shared.refresh_from_db()
    assert (shared.email, shared.is_active, shared.is_superuser) == ("sam@example.com", True, False)
    assert roles("sam") == {"MAIN": "planner", "NY": "admin"}
    assert admin.post(f"/users/{shared.pk}/link/").status_code == 403
    assert not any("New York" in admin.get(url).text for url in ("/users/", f"/users/{shared.pk}/", "/audit/"))


def test_a_site_admin_reaches_no_one_above_or_outside_the_site(admin, root, site, other_site):
    users.set_role(OPERATOR, User.objects.get(username="root"), site.pk, "viewer")
    users.create_user(OPERATOR, "newcomer", None)
    admin.post("/users/new/", {"username": "tom", "superuser": "on", f"roles.{site.pk}": "viewer"})
    edit(admin, "ada", superuser="on")
    assert [each.username for each in User.objects.filter(is_superuser=True)] == ["root"]
    assert [each.username for each in admin.get("/users/").context["page"]] == ["ada", "tom"]
    for user in User.objects.filter(username__in=["root", "newcomer"]):
        assert admin.post(f"/users/{user.pk}/link/").status_code == 404
    for site_id in ("", other_site.pk):
        admin.post("/tokens/new/", {"name": "Wide", "role": "admin", "site": site_id})
    assert not Token.objects.exists()


def test_the_last_admin_stays(admin, root, site):
    for changes in ({"active": ""}, {f"roles.{site.pk}": "viewer"}):
        assert "last admin of the site" in edit(admin, "ada", **changes).text
    for changes in ({"active": ""}, {"superuser": ""}):
        assert "last admin of all sites" in edit(root, "root", **changes).text
    with pytest.raises(CommandError, match="last admin of all sites"):
        call_command("user", "role", "root", "--role", "none", "--all-sites")
    call_command("user", "role", "ada", "--role", "admin", "--all-sites")
    assert edit(root, "root", superuser="").status_code == 302
    assert root.get("/users/").status_code == 403


def test_a_user_who_is_switched_off_loses_session_and_link(admin, planner):
    link = admin.post(f"/users/{User.objects.get(username='planner-MAIN').pk}/link/").context["secret"]
    edit(admin, "planner-MAIN", active="")
    assert planner.get("/").url.startswith("/sign-in/")
    assert "no longer works" in Client().get(link).text


def test_changing_ones_address_takes_the_password(planner):
    assert "Enter your password" in planner.post("/account/", {"name": "Pia", "email": "pia@example.com"}).text
    planner.post("/account/", {"name": "Pia", "email": "pia@example.com", "password": PASSWORD})
    planner.post("/account/", {"name": "Pia Lund", "email": "pia@example.com"})
    assert list(User.objects.values_list("first_name", "email")) == [("Pia Lund", "pia@example.com")]


def test_a_token_is_shown_once_and_ends_by_expiry_or_revocation(admin, site, clock):
    short, lasting = (
        admin.post("/tokens/new/", {"name": "Line", "role": "viewer", "site": site.pk, "days": days}).context["secret"]
        for days in (2, "")
    )
    assert short not in admin.get("/tokens/").text
    clock.shift(2 * 86400 - 1)
    Api(short).get("axes/")
    clock.shift(1)
    Api(short).get("axes/", expect=401)
    assert "Expired" in admin.get("/tokens/").text
    Api(lasting).get("axes/")
    admin.post(f"/tokens/{Token.objects.get(expires_at=None).pk}/revoke/")
    Api(lasting).get("axes/", expect=401)
    assert "at least 1" in admin.post("/tokens/new/", {"name": "A", "role": "viewer", "site": site.pk, "days": 0}).text


def test_the_use_of_a_token_is_noted_every_five_minutes(site, clock):
    api, noted_s = Api(create_token(OPERATOR, "Line", "viewer")), []
    for _ in range(5):
        api.get("sites/")
        noted_s.append((Token.objects.get().last_used_at - NOW).total_seconds())
        clock.shift(100)
    assert noted_s == [0, 0, 0, 300, 300]


def test_the_audit_page_finds_a_change_by_words_and_day(admin, api, clock):
    axis = api.axis("<b>X1</b>")
    clock.shift(86400)
    api.patch(axis, description="Feeder")
    api.send((1, 5), tag="<b>X1</b>")

    def actions(query):
        return [entry.action for entry, _, _ in admin.get(f"/audit/?{query}").context["entries"]]

    assert actions("q=x1+axis") == ["axis.changed", "axis.created"]
    assert actions("q=x1+axis&until=2026-06-15") == ["axis.created"]
    assert (actions("q=readings"), actions("q=readings&readings=on")) == ([], ["readings.received"])
    assert actions("q=%00axis&until=0001-01-01&page=" + "9" * 30) == actions("q=axis")
    page = admin.get("/audit/").text
    assert "– → Feeder" in page and "<b>X1" not in page


def test_the_audit_page_leads_through_every_row(admin, site):
    AuditEntry.objects.bulk_create(AuditEntry(site=site, action="test.made", label=number) for number in range(101))
    pages = [admin.get(f"/audit/?q=test.made&page={number}").context for number in (1, 2, 3)]
    assert [page["older"] for page in pages] == [2, 3, None]
    assert [int(entry.label) for page in pages for entry, _, _ in page["entries"]] == list(range(100, -1, -1))
