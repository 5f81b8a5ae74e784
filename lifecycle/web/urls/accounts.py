from django.conf import settings
from django.contrib.auth.views import LogoutView
from django.urls import path

from lifecycle.web.views import audit, passwords, profile, setup, sign_in, system, tokens, users

PROVIDER = {"provider_id": settings.OIDC_ISSUER}
urlpatterns = [
    path("healthz", system.health, name="health"),
    path("setup/", setup.setup, name="setup"),
    path("sign-in/", sign_in.SignIn.as_view(), name="sign-in"),
    path("sign-in/oidc/", sign_in.oidc_start, name="oidc"),
    path("sign-in/oidc/callback/", sign_in.oidc_callback, PROVIDER, name="openid_connect_callback"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("password/", passwords.change, name="password"),
    path("password/forgotten/", passwords.forgotten, name="password-forgotten"),
    path("password/set/<uidb64>/<token>/", passwords.SetByLink.as_view(), name="password-set"),
    path("account/", profile.profile, name="profile"),
    path("users/", users.user_list, name="users"),
    path("users/new/", users.new_user, name="user-new"),
    path("users/<int:pk>/", users.edit_user, name="user-edit"),
    path("users/<int:pk>/link/", users.password_link, name="user-link"),
    path("tokens/", tokens.token_list, name="tokens"),
    path("tokens/new/", tokens.new_token, name="token-new"),
    path("tokens/<int:pk>/revoke/", tokens.revoke, name="token-revoke"),
    path("audit/", audit.trail, name="audit"),
]
